/* Random numbers from a state that the caller owns, so that they do not change the sequence of
 * rand(). */
#pragma once

/* Returns a number from 0 to limit - 1. Any initial state will do. */
unsigned random_below(unsigned *state, unsigned limit);
