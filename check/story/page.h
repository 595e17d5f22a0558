/* The layout of a story. */
#pragma once

#include <check/options.h>

/* Prints the program's output, the table, and what explain prints, so that they fit a screen. */
void print_page(int32 preemptions, void (*explain)(void));
