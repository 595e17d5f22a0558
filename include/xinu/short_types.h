/* The types that the textbook adds to <stddef.h>.
 * One name stands on each line, so that a program can have its own (tools/host/optional_names.py).
 */
#pragma once

typedef unsigned char uchar;
typedef unsigned short ushort;
typedef unsigned int uint;
typedef unsigned long ulong;
