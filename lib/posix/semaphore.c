/* POSIX's semaphores. Unlike the textbook's, the value is never negative, and a unit goes to
 * whichever thread asks first after the post. */
#include "thread.h"
#include <debug/trace/stand_ins.h>
#include <posix/fcntl.h>
#include <posix/semaphore.h>
#include <stdarg.h>
#include <string.h>

#define MOST_NAMED 32
#define NAME_SIZE 64

static struct named {
	sem_t semaphore;
	char name[NAME_SIZE];
	bool is_linked;
	int32 opens;
} named[MOST_NAMED];

static const char *name_of(const void *semaphore)
{
	return (uint32)semaphore - (uint32)named < sizeof named
		       ? ((const struct named *)semaphore)->name
		       : NULL;
}

const struct waitable_kind semaphore_kind = { "semaphore", .subject_size = sizeof(sem_t),
					      .subject_name = name_of };

static bool has_unit(const void *object, const struct thread *thread)
{
	const sem_t *semaphore = object;

	return semaphore->__value > 0 || semaphore->__state != STATE_READY;
}

static bool has_one_unit(const void *semaphore)
{
	return ((const sem_t *)semaphore)->__value == 1;
}

static const struct thread_call waiting = { ROLE_TAKES, &semaphore_kind, has_unit, has_one_unit,
					    true },
				trying = { ROLE_TAKES, &semaphore_kind, has_unit },
				observing = { ROLE_OBSERVES, &semaphore_kind },
				posting = { ROLE_GIVES, &semaphore_kind },
				resetting = { ROLE_RESETS, &semaphore_kind },
				naming = { ROLE_OTHER };

static void require_usable(const sem_t *semaphore)
{
	if (semaphore->__state != STATE_READY)
		refuse_object(&semaphore_kind, semaphore);
}

static int take_unit(sem_t *semaphore, deadline_t deadline)
{
	intmask mask = begin_call(deadline == NO_DEADLINE ? &waiting : &observing, semaphore, NULL);
	int error = wait_to_pass(deadline == DO_NOT_WAIT ? &trying : &waiting, semaphore, deadline);

	if (error == 0) {
		require_usable(semaphore);
		semaphore->__value--;
		trace_stand_in(EVENT_WAIT, &semaphore_kind, semaphore, semaphore->__value);
	}
	return result_with_errno(end_cancellable_call(mask, error == EBUSY ? EAGAIN : error));
}

int sem_wait(sem_t *semaphore)
{
	return take_unit(semaphore, NO_DEADLINE);
}

int sem_trywait(sem_t *semaphore)
{
	return take_unit(semaphore, DO_NOT_WAIT);
}

int sem_timedwait(sem_t *semaphore, const struct timespec *deadline)
{
	return take_unit(semaphore, deadline_at(deadline, CLOCK_REALTIME));
}

int sem_post(sem_t *semaphore)
{
	intmask mask = begin_call(&posting, semaphore, NULL);
	bool is_full = semaphore->__value == SEM_VALUE_MAX;

	require_usable(semaphore);
	if (!is_full) {
		semaphore->__value++;
		trace_stand_in(EVENT_SIGNAL, &semaphore_kind, semaphore, semaphore->__value);
		wake_a_rival(semaphore);
	}
	end_call(mask);
	return result_with_errno(is_full ? EOVERFLOW : 0);
}

int sem_getvalue(sem_t *semaphore, int *value)
{
	intmask mask = begin_call(&observing, semaphore, NULL);
	int units = semaphore->__value;

	require_usable(semaphore);
	end_call(mask);
	store_word(value, units);
	return 0;
}

int sem_init(sem_t *semaphore, int shared, unsigned value)
{
	intmask mask;

	if (value > SEM_VALUE_MAX)
		return result_with_errno(EINVAL);
	mask = begin_call(&resetting, semaphore, NULL);
	if (next_waiter_for(semaphore, NULL) != NULL)
		refuse_to_initialize(&semaphore_kind, semaphore);
	*semaphore = (sem_t){ STATE_READY, (int)value };
	trace_stand_in(EVENT_RESET, &semaphore_kind, semaphore, (int32)value);
	end_call(mask);
	return 0;
}

int sem_destroy(sem_t *semaphore)
{
	intmask mask = begin_call(&resetting, semaphore, NULL);
	int error;

	require_usable(semaphore);
	error = destroy_object(&semaphore_kind, &semaphore->__state, false);
	end_call(mask);
	return result_with_errno(error);
}

static struct named *find_name(const char *name)
{
	for (struct named *entry = named; entry < named + MOST_NAMED; entry++) {
		if (entry->is_linked && strcmp(entry->name, name) == 0)
			return entry;
	}
	return NULL;
}

static struct named *add_name(const char *name, int value)
{
	for (struct named *entry = named; entry < named + MOST_NAMED; entry++) {
		if (!entry->is_linked && entry->opens == 0) {
			*entry = (struct named){ { STATE_READY, value }, .is_linked = true };
			strlcpy(entry->name, name, NAME_SIZE);
			return entry;
		}
	}
	return NULL;
}

/* Returns an error, or 0. */
static int open_name(const char *name, int flags, unsigned value, struct named **entry)
{
	if ((*entry = find_name(name)) != NULL)
		return flags & O_CREAT && flags & O_EXCL ? EEXIST : 0;
	if (!(flags & O_CREAT))
		return ENOENT;
	if (value > SEM_VALUE_MAX)
		return EINVAL;
	return (*entry = add_name(name, (int)value)) != NULL ? 0 : ENOSPC;
}

sem_t *sem_open(const char *name, int flags, ...)
{
	char copy[NAME_SIZE];
	struct named *entry = NULL;
	unsigned value = 0;
	intmask mask;
	va_list args;
	int error;

	if (flags & O_CREAT) {
		va_start(args, flags);
		(void)va_arg(args, mode_t);
		value = va_arg(args, unsigned);
		va_end(args);
	}
	error = strlcpy(copy, name, NAME_SIZE) >= NAME_SIZE ? ENAMETOOLONG : 0;
	mask = begin_call(&naming, NULL, NULL);
	error = error ?: open_name(copy, flags, value, &entry);
	if (error == 0) {
		entry->semaphore.__state = STATE_READY;
		entry->opens++;
	}
	end_call(mask);
	return result_with_errno(error) == 0 ? &entry->semaphore : SEM_FAILED;
}

int sem_close(sem_t *semaphore)
{
	intmask mask = begin_call(&resetting, semaphore, NULL);
	struct named *entry = (struct named *)semaphore;
	int error = name_of(semaphore) != NULL && entry->opens > 0 ? 0 : EINVAL;

	if (error == 0 && entry->opens == 1)
		error = destroy_object(&semaphore_kind, &semaphore->__state, false);
	if (error == 0)
		entry->opens--;
	end_call(mask);
	return result_with_errno(error);
}

int sem_unlink(const char *name)
{
	char copy[NAME_SIZE];
	bool fits = strlcpy(copy, name, NAME_SIZE) < NAME_SIZE;
	intmask mask = begin_call(&naming, NULL, NULL);
	struct named *entry = fits ? find_name(copy) : NULL;

	if (entry != NULL)
		entry->is_linked = false;
	end_call(mask);
	return result_with_errno(entry != NULL ? 0 : fits ? ENOENT : ENAMETOOLONG);
}
