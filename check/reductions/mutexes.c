/* Locking moves right and unlocking moves left, for the reasons in waits.c and movers.c. That holds
 * if the mutex's users have one priority, and nothing but those two calls ever looks at it. A
 * trylock, a condition's wait or a read of its owner could tell who was holding it or waiting. */
#include <check/reductions/mutexes.h>
#include <check/stepping/current.h>
#include <sync/waiting.h>

#define MOST_MUTEXES 32

static struct mutex_use {
	const mutex_t *mutex;
	pri16 level;
	bool is_plain_learned, is_plain;
} uses[MOST_MUTEXES];
static int32 use_count;

static struct mutex_use *use_of(const mutex_t *mutex)
{
	for (struct mutex_use *use = uses; use < uses + use_count; use++) {
		if (use->mutex == mutex)
			return use;
	}
	return NULL;
}

static void learn_that_it_is_observed(struct mutex_use *use)
{
	has_learned |= use->is_plain_learned;
	use->is_plain_learned = false;
}

static bool can_be_followed(const mutex_t *mutex)
{
	return use_count < MOST_MUTEXES && is_numbered_global((uint32)mutex);
}

void learn_lock(const mutex_t *mutex)
{
	struct mutex_use *use = use_of(mutex);

	if (use != NULL && use->level != level_of(currpid))
		learn_that_it_is_observed(use);
	if (use == NULL && can_be_followed(mutex)) {
		uses[use_count++] = (struct mutex_use){ mutex, level_of(currpid), true, true };
		has_learned = true;
	}
}

void look_for_use_of_mutex(const struct hook *hook)
{
	bool is_in_call = now.call & (IS_LOCK | IS_UNLOCK) && !interrupts_are_enabled() &&
			  hook->code < (uint32)library_code_start;

	/* In other steps a process really blocks, and comes back in the middle of its call. */
	if (is_in_call || (now.style != SEARCH_STEP && now.style != EAGER_STEP))
		return;
	for (struct mutex_use *use = uses; use < uses + use_count; use++) {
		if (hook->address < (uint32)(use->mutex + 1) &&
		    (uint32)use->mutex < hook->address + hook->size)
			learn_that_it_is_observed(use);
	}
}

void apply_mutexes(void)
{
	for (struct mutex_use *use = uses; use < uses + use_count; use++)
		use->is_plain = use->is_plain_learned;
}

bool lock_moves_right(const mutex_t *mutex)
{
	const struct mutex_use *use = use_of(mutex);

	return (use != NULL ? use->is_plain : can_be_followed(mutex)) && may_reorder_calls();
}

/* A mutex that is not listed was taken by a trylock or a timed lock, and those can see it held. */
bool unlock_moves_left(const mutex_t *mutex)
{
	return use_of(mutex) != NULL && lock_moves_right(mutex) && mutex->base.first == NULL;
}

bool is_held_at_lock(pid32 pid)
{
	const mutex_t *mutex = positions.of[pid].wanted;

	return mutex != NULL && lock_moves_right(mutex) && mutex->owner != pid &&
	       holds(mutex->owner, &mutex->base);
}
