/* Mutexes and spin locks. Unlocking hands nothing over: a waiter wakes, and competes with any
 * thread that arrives meanwhile. A mutex whose owner has ended stays locked. */
#include "thread.h"
#include <debug/trace/stand_ins.h>

#define SPINS_BEFORE_YIELD 10000

static pid32 owner_of(const void *mutex)
{
	return process_of_thread(((const pthread_mutex_t *)mutex)->__owner);
}

const struct waitable_kind mutex_kind = { "mutex", .subject_size = sizeof(pthread_mutex_t),
					  .holder = owner_of };

/* One that is not usable counts as free, so that the call goes on to report it. */
bool mutex_is_free(const pthread_mutex_t *mutex)
{
	return mutex->__owner == 0 || !is_initialized(mutex->__state);
}

static bool can_lock(const void *object, const struct thread *thread)
{
	const pthread_mutex_t *mutex = object;

	return mutex_is_free(mutex) ||
	       (mutex->__owner == thread->id && mutex->__type != PTHREAD_MUTEX_NORMAL);
}

static bool always(const void *mutex)
{
	return true;
}

static const struct thread_call locking = { ROLE_TAKES, &mutex_kind, can_lock, always },
				trying = { ROLE_OBSERVES, &mutex_kind },
				unlocking = { ROLE_GIVES, &mutex_kind },
				resetting = { ROLE_RESETS, &mutex_kind };

static void require_usable(const pthread_mutex_t *mutex)
{
	if (!is_initialized(mutex->__state))
		refuse_object(&mutex_kind, mutex);
}

static int lock_again(pthread_mutex_t *mutex, deadline_t deadline)
{
	if (mutex->__type == PTHREAD_MUTEX_RECURSIVE) {
		mutex->__depth++;
		return 0;
	}
	if (deadline == DO_NOT_WAIT)
		return EBUSY;
	if (mutex->__type == PTHREAD_MUTEX_ERRORCHECK)
		return EDEADLK;
	undefined_use(&mutex_kind, mutex, "locked", ", which it already holds: a deadlock",
		      "Unlock it first, or make it PTHREAD_MUTEX_RECURSIVE.");
}

static int acquire(pthread_mutex_t *mutex, deadline_t deadline)
{
	pthread_t self = this_thread()->id;
	int error = wait_to_pass(&locking, mutex, deadline);

	if (error != 0)
		return error;
	require_usable(mutex);
	if (mutex->__owner == self)
		return lock_again(mutex, deadline);
	mutex->__state = STATE_READY; /* so that pthread_mutex_init can tell it from garbage */
	mutex->__owner = self;
	trace_stand_in(EVENT_LOCK_TAKEN, &mutex_kind, mutex, 0);
	return 0;
}

static int lock(pthread_mutex_t *mutex, deadline_t deadline)
{
	intmask mask = begin_call(deadline == NO_DEADLINE ? &locking : &trying, mutex, NULL);
	int error = acquire(mutex, deadline);

	end_call(mask);
	return error;
}

static void release(pthread_mutex_t *mutex)
{
	mutex->__owner = 0;
	trace_stand_in(EVENT_LOCK_DROPPED, &mutex_kind, mutex, 0);
	wake_a_rival(mutex);
}

static bool reports_errors(const pthread_mutex_t *mutex)
{
	return mutex->__type == PTHREAD_MUTEX_RECURSIVE ||
	       mutex->__type == PTHREAD_MUTEX_ERRORCHECK;
}

static int unlock_as_stranger(pthread_mutex_t *mutex)
{
	if (reports_errors(mutex))
		return EPERM;
	tolerated_misuse(&mutex_kind, mutex, "unlocked",
			 mutex->__owner != 0 ? ", which another thread holds"
					     : ", which is not locked",
			 "Only the thread that locked a mutex may unlock it. A semaphore has no "
			 "such rule.");
	release(mutex);
	return 0;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
	intmask mask = begin_call(&unlocking, mutex, NULL);
	int error = 0;

	require_usable(mutex);
	if (mutex->__owner != this_thread()->id)
		error = unlock_as_stranger(mutex);
	else if (mutex->__depth > 0)
		mutex->__depth--;
	else
		release(mutex);
	end_call(mask);
	return error;
}

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
	return lock(mutex, NO_DEADLINE);
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
	return lock(mutex, DO_NOT_WAIT);
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline)
{
	return lock(mutex, deadline_at(deadline, CLOCK_REALTIME));
}

int give_up_mutex(pthread_mutex_t *mutex)
{
	int depth;

	require_usable(mutex);
	if (mutex->__owner != this_thread()->id) {
		if (reports_errors(mutex))
			return 0;
		undefined_use(&mutex_kind, mutex, "waited for a condition without holding", "",
			      "Lock the mutex first.");
	}
	depth = mutex->__depth + 1;
	mutex->__depth = 0;
	release(mutex);
	return depth;
}

void take_mutex_back(pthread_mutex_t *mutex, int depth)
{
	acquire(mutex, NO_DEADLINE);
	mutex->__depth = depth - 1;
}

/* Memory that was never initialized can hold anything, so the owner must be a running thread. */
static bool is_held_by_running_thread(const pthread_mutex_t *mutex)
{
	const struct thread *owner = thread_with_id(mutex->__owner);

	return mutex->__state == STATE_READY && owner != NULL && owner->state == THREAD_RUNNING;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
	int type = attributes != NULL ? (int)load_word(&attributes->__type) : PTHREAD_MUTEX_DEFAULT;
	intmask mask = begin_call(&resetting, mutex, NULL);

	if (type < PTHREAD_MUTEX_DEFAULT || type > PTHREAD_MUTEX_NORMAL)
		undefined_use(&mutex_kind, mutex, "gave", " attributes that are not initialized",
			      "Call pthread_mutexattr_init first.");
	if (is_held_by_running_thread(mutex) || next_waiter_for(mutex, NULL) != NULL)
		refuse_to_initialize(&mutex_kind, mutex);
	mutex->__state = STATE_READY;
	mutex->__type = type;
	mutex->__owner = 0;
	mutex->__depth = 0;
	end_call(mask);
	return 0;
}

static bool is_needed_after_wait(const pthread_mutex_t *mutex)
{
	struct thread *thread = next_thread(NULL);

	while (thread != NULL && thread->mutex != mutex)
		thread = next_thread(thread);
	return thread != NULL;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
	intmask mask = begin_call(&resetting, mutex, NULL);
	int error = destroy_object(&mutex_kind, &mutex->__state,
				   mutex->__owner != 0 || is_needed_after_wait(mutex));

	end_call(mask);
	return error;
}

int pthread_spin_init(pthread_spinlock_t *lock, int shared)
{
	return pthread_mutex_init(lock, NULL);
}

int pthread_spin_destroy(pthread_spinlock_t *lock)
{
	return pthread_mutex_destroy(lock);
}

/* To spin changes nothing, so for the checker it is the same as to block. */
int pthread_spin_lock(pthread_spinlock_t *lock)
{
	const volatile pthread_t *owner = &lock->__owner;

	for (uint32 spins = 1; !CHECKING && *owner != pthread_self(); spins++) {
		if (*owner == 0 || !is_initialized(lock->__state)) {
			if (pthread_mutex_trylock(lock) == 0)
				return 0;
		} else if (spins % SPINS_BEFORE_YIELD == 0) {
			scope_yield(); /* the owner may need this very process */
		}
	}
	return pthread_mutex_lock(lock);
}

int pthread_spin_trylock(pthread_spinlock_t *lock)
{
	return pthread_mutex_trylock(lock);
}

int pthread_spin_unlock(pthread_spinlock_t *lock)
{
	return pthread_mutex_unlock(lock);
}
