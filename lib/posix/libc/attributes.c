/* The attributes of threads, mutexes and the rest. They only keep what they are told. */
#include "libc.h"

#define LOWEST_REAL_TIME 1
#define HIGHEST_REAL_TIME 99

static int set_choice(int *field, int value, int last_choice)
{
	if (value < 0 || value > last_choice)
		return EINVAL;
	*field = value;
	return 0;
}

/* The two functions for a field whose values run from 0 to last_choice. */
#define CHOICE(kind, name, field, last_choice) \
	int pthread_##kind##_set##name(pthread_##kind##_t *attributes, int value) \
	{ \
		return set_choice(&attributes->field, value, last_choice); \
	} \
	int pthread_##kind##_get##name(const pthread_##kind##_t *attributes, int *value) \
	{ \
		*value = attributes->field; \
		return 0; \
	}

/* The two functions for attributes whose defaults are all 0. */
#define LIFETIME(kind) \
	int pthread_##kind##_init(pthread_##kind##_t *attributes) \
	{ \
		*attributes = (pthread_##kind##_t){ 0 }; \
		return 0; \
	} \
	int pthread_##kind##_destroy(pthread_##kind##_t *attributes) \
	{ \
		return 0; \
	}

CHOICE(attr, detachstate, __detach_state, PTHREAD_CREATE_DETACHED)
CHOICE(attr, scope, __scope, PTHREAD_SCOPE_PROCESS)
CHOICE(attr, inheritsched, __inherit, PTHREAD_EXPLICIT_SCHED)
CHOICE(attr, schedpolicy, __policy, SCHED_RR)
CHOICE(mutexattr, type, __type, PTHREAD_MUTEX_NORMAL)
CHOICE(mutexattr, pshared, __shared, PTHREAD_PROCESS_SHARED)
CHOICE(condattr, clock, __clock, CLOCK_MONOTONIC)
CHOICE(condattr, pshared, __shared, PTHREAD_PROCESS_SHARED)

LIFETIME(mutexattr)
LIFETIME(condattr)
LIFETIME(rwlockattr)
LIFETIME(barrierattr)

int pthread_attr_init(pthread_attr_t *attributes)
{
	*attributes = (pthread_attr_t){ STATE_READY, .__stack_size = DEFAULT_STACK_SIZE };
	return 0;
}

int pthread_attr_destroy(pthread_attr_t *attributes)
{
	attributes->__state = STATE_DESTROYED;
	return 0;
}

int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size)
{
	if (size < PTHREAD_STACK_MIN)
		return EINVAL;
	attributes->__stack_size = size;
	return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t *attributes, size_t *size)
{
	*size = attributes->__stack_size;
	return 0;
}

int pthread_attr_setschedparam(pthread_attr_t *attributes, const struct sched_param *parameters)
{
	return set_choice(&attributes->__priority, parameters->sched_priority, HIGHEST_REAL_TIME);
}

int pthread_attr_getschedparam(const pthread_attr_t *attributes, struct sched_param *parameters)
{
	parameters->sched_priority = attributes->__priority;
	return 0;
}

int posix_sched_get_priority_min(int policy)
{
	return policy == SCHED_OTHER ? 0 : LOWEST_REAL_TIME;
}

int posix_sched_get_priority_max(int policy)
{
	return policy == SCHED_OTHER ? 0 : HIGHEST_REAL_TIME;
}
