/* What the program gets in place of rand, getpid and the clock, when their values can only reach
 * the output or the length of a sleep. */
#pragma once

#include <stdbool.h>

/* Rules out `ok` if an endless loop may depend on a sleep that is really only a yield. */
void doubt_lengths_of_sleeps(void);

/* Prints what `ok` assumes about rand, if it steers the program. */
void print_assumption_about_rand(void);

/* Prints which of the values in the story that has just been told are not real. */
void print_made_up_values(void);
