/* Symmetry among twins: processes that start with the same function, arguments and priority. */
#pragma once

#include <check/stepping/positions.h>

/* Called when the process has been created. */
void note_family_of(pid32 pid);
void apply_twins(void);

/* Whether the search may take this process for one of its twins. */
bool is_interchangeable(pid32 pid);

/* The process as a user of memory or of a semaphore: its pid, or SEVERAL if it is one of those. */
uint16 user_for(pid32 pid);

/* Called when the process has moved, and its stack is in its final form. */
void note_new_stack_of(pid32 pid);

/* The same number for all the states that differ only by an exchange of twins. The machine must be
 * in that state, just saved. */
uint32 key_of_state(uint32 state);
