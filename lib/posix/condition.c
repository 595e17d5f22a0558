/* Condition variables. A wait joins the waiters and gives the mutex up in one call. It blocks and
 * takes the mutex back in another, which does not touch the condition. */
#include "thread.h"

static const struct waitable_kind kind = { "condition", .subject_size = sizeof(pthread_cond_t) };

static bool can_return(const void *mutex, const struct thread *thread)
{
	return thread->awaited == NULL && mutex_is_free(mutex);
}

static bool always(const void *mutex)
{
	return true;
}

static const struct thread_call waiting = { ROLE_WAITS, &kind, .is_cancellation_point = true },
				timing_out = { ROLE_OBSERVES, &kind, .is_later_part = true },
				returning = { ROLE_TAKES, &mutex_kind, can_return, always,
					      .is_later_part = true },
				signalling = { ROLE_SIGNALS, &kind },
				resetting = { ROLE_RESETS, &kind };

static void require_usable(const pthread_cond_t *condition)
{
	if (!is_initialized(condition->__state))
		refuse_object(&kind, condition);
}

/* The checker decides here whether the wait will end spuriously. If not, only a signal ends it, so
 * a lost wake-up is still a deadlock. */
static void join_waiters(const pthread_cond_t *condition, const pthread_mutex_t *mutex)
{
	const struct thread *other = next_waiter_for(condition, NULL);
	struct thread *self = this_thread();

	if (other != NULL && other->mutex != mutex)
		undefined_use(&kind, condition, "waited for",
			      " with a different mutex from its other waiters",
			      "Use one mutex with each condition.");
	self->mutex = mutex;
	start_waiting_for(&kind, condition);
	self->is_at_cancellation_point = true;
	if (CHECKING && __check_spurious_wake())
		wake_thread(self);
}

/* Returns the depth to which the mutex was locked, or else an error, negated. */
__attribute__((noinline)) static int begin_wait(pthread_cond_t *condition, pthread_mutex_t *mutex,
						deadline_t deadline)
{
	intmask mask = begin_call(&waiting, condition, mutex);
	int depth;

	require_usable(condition);
	if (must_cancel(this_thread()) || deadline == BAD_DEADLINE)
		return -end_cancellable_call(mask, deadline == BAD_DEADLINE ? EINVAL : ECANCELED);
	if ((depth = give_up_mutex(mutex)) == 0)
		return -end_cancellable_call(mask, EPERM);
	join_waiters(condition, mutex);
	end_call(mask);
	return depth;
}

__attribute__((noinline)) static int wait_for_deadline(pthread_cond_t *condition,
						       deadline_t deadline)
{
	intmask mask = begin_call(&timing_out, condition, NULL);
	int error = finish_waiting(deadline);

	end_call(mask);
	return error;
}

__attribute__((noinline)) static int end_wait_with(pthread_mutex_t *mutex, int depth, int error)
{
	intmask mask = begin_call(&returning, mutex, NULL);

	error = finish_waiting(NO_DEADLINE) ?: error;
	take_mutex_back(mutex, depth);
	this_thread()->mutex = NULL;
	return end_cancellable_call(mask, error);
}

static int wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, deadline_t deadline)
{
	int depth = begin_wait(condition, mutex, deadline), error = 0;

	if (depth < 0)
		return -depth;
	wipe_dead_frames();
	if (deadline != NO_DEADLINE)
		error = wait_for_deadline(condition, deadline);
	wipe_dead_frames();
	return end_wait_with(mutex, depth, error);
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
	return wait_until(condition, mutex, NO_DEADLINE);
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
			   const struct timespec *deadline)
{
	return wait_until(condition, mutex,
			  deadline_at(deadline, CHECKING ? CLOCK_REALTIME : condition->__clock));
}

static struct thread *pick_waiter(const pthread_cond_t *condition)
{
	struct thread *waiter = NULL;
	int32 count = 0;

	while ((waiter = next_waiter_for(condition, waiter)) != NULL)
		count++;
	for (int32 place = pick_among(count); place >= 0; place--)
		waiter = next_waiter_for(condition, waiter);
	return waiter;
}

int pthread_cond_signal(pthread_cond_t *condition)
{
	intmask mask = begin_call(&signalling, condition, NULL);

	require_usable(condition);
	if (next_waiter_for(condition, NULL) != NULL)
		wake_thread(pick_waiter(condition));
	end_call(mask);
	return 0;
}

int pthread_cond_broadcast(pthread_cond_t *condition)
{
	intmask mask = begin_call(&signalling, condition, NULL);

	require_usable(condition);
	wake_all(condition);
	end_call(mask);
	return 0;
}

int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes)
{
	clockid_t clock =
		attributes != NULL ? (int)load_word(&attributes->__clock) : CLOCK_REALTIME;
	intmask mask = begin_call(&resetting, condition, NULL);

	if (next_waiter_for(condition, NULL) != NULL)
		refuse_to_initialize(&kind, condition);
	condition->__state = STATE_READY;
	condition->__clock = clock;
	end_call(mask);
	return 0;
}

int pthread_cond_destroy(pthread_cond_t *condition)
{
	intmask mask = begin_call(&resetting, condition, NULL);
	int error = destroy_object(&kind, &condition->__state, false);

	end_call(mask);
	return error;
}
