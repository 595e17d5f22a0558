/* The lock-order validator. It watches mutexes, reader-writer locks, masking spin locks, and
 * semaphores that are used as locks. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Switching it on or off forgets the orders that it has seen, but not the ranks. */
void lockorder_switch(bool on);
bool lockorder_is_on(void);

/* How many cycles it has warned of. */
int32 lockorder_warnings(void);

/* While the validator is on, a process may wait for a ranked lock only if that rank is above the
 * rank of every lock that it holds. Anything else is a fault. Ranks start at 1, and last until the
 * lock is deleted. */
syscall lock_rank(const void *lock, int32 rank);
syscall semrank(sid32 sem, int32 rank);
