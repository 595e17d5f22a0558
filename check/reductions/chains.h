/* Several waits in a row, taken as one step. */
#pragma once

#include <check/stepping/positions.h>

/* Whether the step in progress, which has only waited so far, may go on to wait on sem as well. */
bool may_extend_chain(sid32 sem);

/* Adds the wait that is about to be made. Returns whether it can pass. */
bool extend_chain(sid32 sem);

/* Whether both take the only unit of one semaphore, so that they exclude each other. */
bool share_a_lock(const struct chain *a, const struct chain *b);

/* Whether, from the present state, each of these processes could be left blocked inside its chain.
 */
bool could_all_block(const struct chain *chains[], int32 count);
