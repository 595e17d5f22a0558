/* A barrier that can be used again at once. See waitable.h.
 * A waiter that is killed or times out no longer counts as having arrived. */
#pragma once

#include <waitable.h>

typedef struct {
	struct waitable base;
	int32 parties;
} barrier_t;

/* Returns SYSERR unless parties is from 1 to NPROC. */
syscall barrier_init(barrier_t *barrier, const char *name, int32 parties);
syscall barrier_delete(barrier_t *barrier);

/* Blocks until that many processes have called it. */
syscall barrier_wait(barrier_t *barrier);
syscall barrier_timedwait(barrier_t *barrier, int32 milliseconds);
