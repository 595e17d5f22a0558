/* The lock itself. No priority has to be inherited here. */
#include "actors.h"
#include <limits.h>

#define MANY 40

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
	/* If its range is not tested, one of these ids leads to the entry of a. */
	assert(tell(owner, lock_release, INT_MIN + a) == SYSERR);
	assert(tell(owner, lock_release, 0x10000 + a) == SYSERR);
	assert(tell(other, lock_acquire, INT_MIN + a) == SYSERR);
	assert(tell(other, lock_acquire, 0x10000 + a) == SYSERR);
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
	OWNS(older);
	assert(is_waiting(younger));
	assert(is_waiting(low));
	RELEASES(older, a);
	OWNS(younger);
	assert(is_waiting(low));
	RELEASES(younger, a);
	OWNS(low);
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
	assert(tell(owner, release_and_acquire, a) == BLOCKED);
	OWNS(heir);
	RELEASES(heir, a);
	OWNS(owner);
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

static void longest_cycle_is_refused(void)
{
	pid32 links[NLOCKS];

	build_longest_chain(links, 0);
	CALLS(links[0], lock_acquire, lock_number(NLOCKS - 1), "fails",
	      "The wait could never end.");
	undo_longest_chain(links);
}

static void many_wait(void)
{
	pid32 owner = actor(50), waiters[MANY];

	TAKES(owner, a);
	for (int32 i = 0; i < MANY; i++) {
		waiters[i] = actor((pri16)(10 + i));
		WAITS(waiters[i], a);
	}
	RELEASES(owner, a);
	for (int32 i = MANY - 1; i >= 0; i--) {
		OWNS(waiters[i]);
		RELEASES(waiters[i], a);
	}
}

process main(void)
{
	chprio(getpid(), 1);
	play(misuse_is_refused);
	longest_cycle_is_refused();
	play(many_wait);
	play(highest_and_oldest_goes_first);
	play(nobody_overtakes);
	play(cycle_is_refused);
	assert(lock_create() == SYSERR && !is_masked());
	return OK;
}
