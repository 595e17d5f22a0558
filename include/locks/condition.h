/* Condition variables, with Mesa semantics: test the condition again after every wait. See
 * waitable.h. A signal is lost if no process is waiting, or if the process that it wakes is killed.
 */
#pragma once

#include <mutex.h>

typedef struct {
	struct waitable base;
} condition_t;

void condition_init(condition_t *condition, const char *name);
syscall condition_delete(condition_t *condition);

/* Releases the mutex and blocks, in one step. The caller must hold the mutex. It holds the mutex
 * again on return, whatever the result, unless the mutex has been deleted. */
syscall condition_wait(condition_t *condition, mutex_t *mutex);
syscall condition_timedwait(condition_t *condition, mutex_t *mutex, int32 milliseconds);

/* These wake the waiter with the highest priority, or all waiters. Interrupt handlers may call
 * them. */
syscall condition_signal(condition_t *condition);
syscall condition_broadcast(condition_t *condition);
