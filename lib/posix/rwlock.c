/* Reader-writer locks. As on Linux, a waiting writer does not keep new readers out. */
#include "thread.h"
#include <debug/trace/stand_ins.h>

/* With a lock of NULL, it finds an unused entry. */
static struct read_lock *entry_for(const struct thread *thread, const pthread_rwlock_t *lock)
{
	for (int32 i = 0; thread->storage != NULL && i < MOST_READ_LOCKS; i++) {
		if (thread->storage->reading[i].lock == lock)
			return &thread->storage->reading[i];
	}
	return NULL;
}

static pid32 holder(const void *object)
{
	const pthread_rwlock_t *lock = object;
	struct thread *reader = next_thread(NULL);

	while (reader != NULL && entry_for(reader, lock) == NULL)
		reader = next_thread(reader);
	return process_of_thread(reader != NULL ? reader->id : lock->__writer);
}

static const struct waitable_kind kind = { "rwlock", .subject_size = sizeof(pthread_rwlock_t),
					   .holder = holder };

static bool can_read(const void *object, const struct thread *thread)
{
	const pthread_rwlock_t *lock = object;

	return lock->__writer == 0 || lock->__writer == thread->id ||
	       !is_initialized(lock->__state);
}

static bool can_write(const void *object, const struct thread *thread)
{
	const pthread_rwlock_t *lock = object;

	return (lock->__readers == 0 && can_read(lock, thread)) || !is_initialized(lock->__state);
}

static bool always(const void *lock)
{
	return true;
}

static const struct thread_call reading = { ROLE_TAKES, &kind, can_read },
				writing = { ROLE_TAKES, &kind, can_write, always },
				trying = { ROLE_OBSERVES, &kind },
				unlocking = { ROLE_GIVES, &kind },
				resetting = { ROLE_RESETS, &kind };

static int add_reader(pthread_rwlock_t *lock, const struct thread *self)
{
	struct read_lock *entry = entry_for(self, lock) ?: entry_for(self, NULL);

	if (entry == NULL)
		undefined_use(&kind, lock, "holds too many read locks to take", "",
			      "The limit is 8 different locks a thread.");
	entry->lock = lock;
	entry->depth++;
	lock->__readers++;
	return 0;
}

static int enter(pthread_rwlock_t *lock, const struct thread_call *way, deadline_t deadline)
{
	const struct thread *self = this_thread();

	if (!is_initialized(lock->__state))
		refuse_object(&kind, lock);
	if (lock->__writer == self->id && deadline == DO_NOT_WAIT)
		return EBUSY;
	if (lock->__writer == self->id)
		undefined_use(&kind, lock, "locked",
			      ", which it already holds for writing: a deadlock",
			      "Unlock it first.");
	lock->__state = STATE_READY; /* so that pthread_rwlock_init can tell it from garbage */
	trace_stand_in(EVENT_LOCK_TAKEN, &kind, lock, 0);
	if (way == &reading)
		return add_reader(lock, self);
	lock->__writer = self->id;
	return 0;
}

static int acquire(pthread_rwlock_t *lock, const struct thread_call *way, deadline_t deadline)
{
	intmask mask = begin_call(deadline == NO_DEADLINE ? way : &trying, lock, NULL);
	int error = wait_to_pass(way, lock, deadline) ?: enter(lock, way, deadline);

	end_call(mask);
	return error;
}

int pthread_rwlock_rdlock(pthread_rwlock_t *lock)
{
	return acquire(lock, &reading, NO_DEADLINE);
}

int pthread_rwlock_wrlock(pthread_rwlock_t *lock)
{
	return acquire(lock, &writing, NO_DEADLINE);
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock)
{
	return acquire(lock, &reading, DO_NOT_WAIT);
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock)
{
	return acquire(lock, &writing, DO_NOT_WAIT);
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *deadline)
{
	return acquire(lock, &reading, deadline_at(deadline, CLOCK_REALTIME));
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *deadline)
{
	return acquire(lock, &writing, deadline_at(deadline, CLOCK_REALTIME));
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock)
{
	intmask mask = begin_call(&unlocking, lock, NULL);
	struct read_lock *entry = entry_for(this_thread(), lock);

	if (!is_initialized(lock->__state))
		refuse_object(&kind, lock);
	if (lock->__writer == this_thread()->id) {
		lock->__writer = 0;
	} else if (entry != NULL) {
		lock->__readers--;
		if (--entry->depth == 0)
			entry->lock = NULL;
	} else {
		undefined_use(&kind, lock, "unlocked", ", which it does not hold",
			      "Only a thread that locked it may unlock it.");
	}
	trace_stand_in(EVENT_LOCK_DROPPED, &kind, lock, 0);
	if (lock->__readers == 0)
		wake_all(lock);
	end_call(mask);
	return 0;
}

static bool is_held(const pthread_rwlock_t *lock)
{
	return lock->__readers != 0 || lock->__writer != 0;
}

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes)
{
	intmask mask = begin_call(&resetting, lock, NULL);

	if ((lock->__state == STATE_READY && is_held(lock)) || next_waiter_for(lock, NULL) != NULL)
		refuse_to_initialize(&kind, lock);
	*lock = (pthread_rwlock_t){ STATE_READY };
	end_call(mask);
	return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock)
{
	intmask mask = begin_call(&resetting, lock, NULL);
	int error = destroy_object(&kind, &lock->__state, is_held(lock));

	end_call(mask);
	return error;
}
