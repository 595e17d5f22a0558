/* A sleeping lock with an owner. See waitable.h.
 *
 * The owner inherits the priority of its highest-priority waiter, through any chain of mutexes. On
 * release, that waiter becomes the owner. If the owner is killed, the mutex is released in the same
 * way and `abandoned` is set. It is a fault to unlock a mutex that another process owns, or to lock
 * a mutex again unless it is reentrant.
 */
#pragma once

#include <waitable.h>

enum mutex_option {
	MUTEX_REENTRANT = 1, /* the owner may lock it again, and unlocks as often */
	MUTEX_NO_INHERITANCE = 2,
	MUTEX_BARGING =
		/* Unlock frees the mutex without handing it over. The waiters try again when they
		 * next run. */
		4,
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
