/* The table of steps in a report. */
#pragma once

#include <check/story/rows.h>

#define PAGE_WIDTH 100

/* Prints the rows that are not hidden, which must have been put in words. */
void print_rows(void);
