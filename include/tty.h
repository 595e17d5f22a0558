/* What control(CONSOLE, ...) can do. */
#pragma once

#define TC_NEXTC 3  /* wait for the next character and return it without taking it */
#define TC_MODER 4  /* raw: bytes as they come */
#define TC_MODEC 5  /* cooked: whole lines, with erase, Ctrl-U and Ctrl-D */
#define TC_MODEK 6  /* cbreak: characters as they come, with echo and line ends mapped */
#define TC_ICHARS 8 /* how many characters have been typed and not read */
#define TC_ECHO 9
#define TC_NOECHO 10
