/* The table of steps in a report. */
#pragma once

#include <check/story/rows.h>

/* Prints the rows that are not hidden, which must have been put in words. */
void print_rows(void);
