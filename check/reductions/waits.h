/* Waits that are put off until they can pass. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Whether a wait on the semaphore may be made later than the program would make it. */
bool wait_moves_right(sid32 sem);

/* Whether the process stands before such a wait, and would block in it now. */
bool is_held_at_wait(pid32 pid);
