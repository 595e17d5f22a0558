/* Barriers. A thread that leaves does not touch the barrier, so any of them may destroy it. */
#include "thread.h"

static const struct waitable_kind kind = { "barrier", .subject_size = sizeof(pthread_barrier_t) };

static bool is_released(const void *object, const struct thread *thread)
{
	return thread->awaited == NULL;
}

static const struct thread_call arriving = { ROLE_OTHER, &kind },
				leaving = { ROLE_AWAITS, NULL, is_released, .is_later_part = true },
				resetting = { ROLE_RESETS, &kind };

/* POSIX does not say which thread is the serial one. In a run it is the last to arrive. */
static void open_barrier(pthread_barrier_t *barrier)
{
	struct thread *waiter = NULL;

	for (int32 place = pick_among((int32)barrier->__count); place > 0; place--)
		waiter = next_waiter_for(barrier, waiter);
	(waiter ?: this_thread())->is_serial = true;
	barrier->__arrived = 0;
	wake_all(barrier);
}

__attribute__((noinline)) static void arrive(pthread_barrier_t *barrier)
{
	intmask mask = begin_call(&arriving, barrier, NULL);

	if (barrier->__state != STATE_READY)
		refuse_object(&kind, barrier);
	if (++barrier->__arrived < barrier->__count)
		start_waiting_for(&kind, barrier);
	else
		open_barrier(barrier);
	end_call(mask);
}

__attribute__((noinline)) static bool leave(void)
{
	intmask mask = begin_call(&leaving, NULL, NULL);
	struct thread *self = this_thread();
	bool is_serial;

	finish_waiting(NO_DEADLINE);
	is_serial = self->is_serial;
	self->is_serial = false;
	end_call(mask);
	return is_serial;
}

int pthread_barrier_wait(pthread_barrier_t *barrier)
{
	arrive(barrier);
	wipe_dead_frames();
	return leave() ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
			 unsigned count)
{
	intmask mask;

	if (count == 0)
		return EINVAL;
	mask = begin_call(&resetting, barrier, NULL);
	if (next_waiter_for(barrier, NULL) != NULL)
		refuse_to_initialize(&kind, barrier);
	*barrier = (pthread_barrier_t){ STATE_READY, count };
	end_call(mask);
	return 0;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier)
{
	intmask mask = begin_call(&resetting, barrier, NULL);
	int error = destroy_object(&kind, &barrier->__state, false);

	end_call(mask);
	return error;
}
