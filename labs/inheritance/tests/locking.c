/* The lock itself. No priority has to be inherited here. */
#include "actors.h"

static void misuse_is_refused(void)
{
	pid32 owner = actor(20), other = actor(20);
	intmask mask;

	assert(lock_acquire(-1) == SYSERR && lock_release(-1) == SYSERR);
	assert(lock_acquire(NLOCKS) == SYSERR && lock_release(NLOCKS) == SYSERR);
	for (lid32 lock = 0; lock < NLOCKS; lock++) {
		if (lock != a && lock != b && lock != c)
			assert(lock_acquire(lock) == SYSERR && lock_release(lock) == SYSERR);
	}
	assert(lock_release(a) == SYSERR && !is_masked());
	TAKES(owner, a);
	assert(tell(owner, lock_acquire, a) == SYSERR);
	assert(tell(other, lock_release, a) == SYSERR);
	RELEASES(owner, a);
	assert(tell(owner, lock_release, a) == SYSERR);

	mask = disable();
	assert(lock_acquire(a) == OK && lock_release(a) == OK && is_masked());
	restore(mask);
}

static void highest_and_oldest_goes_first(void)
{
	pid32 owner = actor(50), low = actor(20), younger = actor(30), older = actor(30);

	TAKES(owner, a);
	WAITS(low, a);
	WAITS(older, a);
	WAITS(younger, a);
	RELEASES(owner, a);
	assert(has_acquired(older) && is_waiting(younger) && is_waiting(low));
	RELEASES(older, a);
	assert(has_acquired(younger) && is_waiting(low));
	RELEASES(younger, a);
	assert(has_acquired(low));
}

static syscall release_and_acquire(lid32 lock)
{
	assert(lock_release(lock) == OK);
	return lock_acquire(lock);
}

static void nobody_overtakes(void)
{
	pid32 owner = actor(30), heir = actor(20);

	TAKES(owner, a);
	WAITS(heir, a);
	assert(tell(owner, release_and_acquire, a) == BLOCKED && has_acquired(heir));
	RELEASES(heir, a);
	assert(has_acquired(owner));
}

static void cycle_is_refused(void)
{
	pid32 first = actor(20), second = actor(20), third = actor(20);

	TAKES(first, a);
	TAKES(second, b);
	TAKES(third, c);
	WAITS(first, b);
	WAITS(second, c);
	assert(tell(third, lock_acquire, a) == SYSERR);
	RELEASES(third, c);
	RELEASES(second, b);
	RELEASES(first, a);
	TAKES(third, a);
}

process main(void)
{
	play(misuse_is_refused);
	play(highest_and_oldest_goes_first);
	play(nobody_overtakes);
	play(cycle_is_refused);
	for (int32 made = 4 * 3; made < NLOCKS; made++)
		assert(lock_create() != SYSERR);
	assert(lock_create() == SYSERR && !is_masked());
	return OK;
}
