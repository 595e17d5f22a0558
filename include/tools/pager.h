/* Output that fits a terminal of 80 by 24. What goes to a pipe or a file passes unchanged. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

#define SCREEN_COLUMNS 79 /* some terminals start a new row as soon as the last column is used */

/* Whether the caller's standard output is on a terminal, and not in a pipe or a file. */
bool output_is_on_screen(void);

/* If a user typed the caller's command and can answer, this shows the hint and waits for Enter.
 * Returns false if the user wants to stop. */
bool pause_for_reader(const char *hint);

/* One command's output. It starts as all zeros. */
struct pager {
	int32 indent; /* for the rest of a line that is too long; the caller may set it */
	int32 rows;   /* shown since the last pause */
	bool stopped; /* the reader wants no more */
	int32 length;
	char row[SCREEN_COLUMNS + 1];
};

/* Like printf, but on a terminal it breaks long lines between words, and pauses at each screenful.
 * A line appears when its newline is printed. */
void pager_printf(struct pager *pager, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* For a caller that prints a row by itself: pauses if the screen is full. False means stop. */
bool pager_make_room(struct pager *pager);
