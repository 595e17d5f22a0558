/* Sleeping and yielding. A sleep is a cancellation point. */
#include "thread.h"

static const struct waitable_kind kind = { "the clock", .subject_size = 1, .is_clock = true };

static void block_for(uint64 milliseconds, bool is_cancellation_point)
{
	static const struct thread_call sleeping = { ROLE_OTHER };
	intmask mask = begin_call(&sleeping, NULL, NULL);
	struct thread *self = this_thread();

	/* The present millisecond is partly over, and POSIX allows no sleep to be short. */
	if (!is_cancellation_point || !must_cancel(self)) {
		start_waiting_for(&kind, &kind);
		self->is_at_cancellation_point = is_cancellation_point;
		finish_waiting((deadline_t)milliseconds + ctr1000 + 1);
	}
	end_call(mask);
}

void pause_for(uint64 milliseconds)
{
	block_for(milliseconds, false);
}

/* The checker knows the kernel's own sleep, and lets it end at any point. */
void sleep_for(uint64 milliseconds)
{
	if (milliseconds == 0)
		scope_yield();
	else if (CHECKING)
		sleepms(milliseconds < FOREVER ? (int32)milliseconds : FOREVER);
	else
		block_for(milliseconds, true);
	pthread_testcancel();
}

int pthread_yield(void)
{
	scope_yield();
	return 0;
}

int posix_sched_yield(void)
{
	return pthread_yield();
}
