/* Condition variables, with Mesa's rule: test the condition again after every wait.
 * See waitable.h. A signal that finds no waiter is lost, as is one whose waiter is killed. */
#pragma once

#include <mutex.h>

typedef struct {
	struct waitable base;
} condition_t;

void condition_init(condition_t *condition, const char *name);
syscall condition_delete(condition_t *condition);

/* Releases the mutex, which the caller must hold, and blocks, in one step. Holds it again on
 * return, whether that is with OK, TIMEOUT or SYSERR, unless the mutex has been deleted. */
syscall condition_wait(condition_t *condition, mutex_t *mutex);
syscall condition_timedwait(condition_t *condition, mutex_t *mutex, int32 milliseconds);

/* Wake the most urgent waiter, or all. Handlers may call them. */
syscall condition_signal(condition_t *condition);
syscall condition_broadcast(condition_t *condition);
