/* The console, beyond what control() offers. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* False when the output goes to a file or a pipe, where colours and cursor movements are not
 * wanted. */
bool console_is_terminal(void);

/* False when the input comes from a file or a pipe. */
bool console_is_interactive(void);

/* The interrupt calls handler for each Ctrl-C. If handler returns false, Ctrl-C is ordinary input.
 */
void console_on_interrupt(bool (*handler)(void));

/* Starts a new line unless the cursor is at the start of one. */
void console_fresh_line(void);

/* Like kprintf, but for the turnstile command's standard error, apart from the program's output. */
void console_notice(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Whether a process waits for the console, which may yet wake it. */
bool console_has_waiters(void);

/* What the console uses that semaphore for, or NULL if it is not one of its own. */
const char *console_semaphore_role(sid32 sem);
