/* Condition variables. */
#include <condition.h>
#include <sync/handoff.h>
#include <sync/waiting.h>

static const struct waitable_kind kind = { "condition" };

void condition_init(condition_t *condition, const char *name)
{
	waitable_init(&condition->base, &kind, name);
}

syscall condition_delete(condition_t *condition)
{
	return waitable_delete(&condition->base, &kind);
}

syscall condition_timedwait(condition_t *condition, mutex_t *mutex, int32 milliseconds)
{
	intmask mask = disable();
	syscall result = TIMEOUT;

	if (!is_usable(&condition->base, &kind) || !mutex_require_held(mutex) || milliseconds < 0) {
		result = SYSERR;
	} else if (milliseconds > 0) {
		int32 depth = mutex_let_go(mutex);

		result = wait_needing(&mutex->base, &condition->base, 0, milliseconds);
		if (result == LOCK_GONE || mutex_retake(mutex, depth) != OK)
			result = SYSERR;
	}
	restore(mask);
	return result;
}

syscall condition_wait(condition_t *condition, mutex_t *mutex)
{
	return condition_timedwait(condition, mutex, FOREVER);
}

static syscall wake_waiters(condition_t *condition, bool all)
{
	intmask mask = disable();
	bool usable = is_usable(&condition->base, &kind);

	if (condition->base.first != NULL) {
		if (all)
			release_all_waiters(&condition->base, OK);
		else
			release_waiter(most_urgent_waiter(&condition->base), OK);
		resched();
	}
	restore(mask);
	return usable ? OK : SYSERR;
}

syscall condition_signal(condition_t *condition)
{
	return wake_waiters(condition, false);
}

syscall condition_broadcast(condition_t *condition)
{
	return wake_waiters(condition, true);
}
