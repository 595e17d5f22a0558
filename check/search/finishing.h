/* For --graded: a test proves nothing about a schedule in which it does not reach its end. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Takes the place of main, and calls it. */
process watched_main(int32 argc, char *argv[]);

/* Whether main has returned, or still can, in every state of the complete graph. */
bool main_can_always_return(void);
