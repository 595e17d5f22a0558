/* Locks with priority inheritance. The grader uses its own copy of this file. */
#pragma once

#include <kernel.h>

#define NLOCKS 16
#define PR_LOCK 8 /* blocked in lock_acquire */

typedef int32 lid32; /* from 0 to NLOCKS - 1 */

/* Start-up calls it once, before there is any process but the null process. */
void locks_init(void);

/* Returns a new lock that has no owner. */
lid32 lock_create(void);

/* Blocks until the caller owns the lock. Not for interrupt handlers. */
syscall lock_acquire(lid32 lock);

/* Gives the lock to the waiter with the highest priority, if there is one. */
syscall lock_release(lid32 lock);
