/* Random numbers with a state of their own, so that they leave rand() alone. */
#pragma once

/* Returns a number from 0 to limit - 1. Any initial state will do. */
unsigned random_below(unsigned *state, unsigned limit);
