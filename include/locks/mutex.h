/* A sleeping lock with an owner. See waitable.h.
 *
 * The owner inherits the priority of its most urgent waiter, through any chain of mutexes. On
 * release that waiter becomes the owner. If the owner is killed the mutex is released likewise, and
 * abandoned is set. Unlocking another's mutex is a fault, as is relocking one's own.
 */
#pragma once

#include <waitable.h>

enum mutex_option {
	MUTEX_REENTRANT = 1, /* the owner may lock it again, and unlocks as often */
	MUTEX_NO_INHERITANCE = 2,
	MUTEX_BARGING =
		4, /* unlock frees it and carries on; waiters try again when they next run */
};

typedef struct {
	struct waitable base;
	int32 options;
	pid32 owner; /* EMPTY if there is none */
	int32 depth;
	bool abandoned; /* an owner has died in its critical section */
} mutex_t;

/* options is 0, or a sum of the above. */
void mutex_init(mutex_t *mutex, const char *name, int32 options);
syscall mutex_delete(mutex_t *mutex);

syscall mutex_lock(mutex_t *mutex);
syscall mutex_unlock(mutex_t *mutex);

/* Both return OK, or TIMEOUT. */
syscall mutex_trylock(mutex_t *mutex);
syscall mutex_timedlock(mutex_t *mutex, int32 milliseconds);
