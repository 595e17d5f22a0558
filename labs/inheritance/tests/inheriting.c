/* Priorities rise and fall as locks are acquired and released. */
#include "actors.h"

static pid32 low, middle, high;

static syscall high_work(int32 unused)
{
	tell(middle, note, NAME("middle"));
	assert(lock_acquire(a) == OK); /* low and middle are both ready now */
	return note(NAME("high"));
}

static syscall low_work(int32 unused)
{
	assert(lock_acquire(a) == OK);
	tell(high, high_work, 0);
	note(NAME("low"));
	assert(lock_release(a) == OK);
	return note(NAME("low again"));
}

/* low goes on with high's priority until it releases the lock. Then it has to wait for both. */
static void no_inversion(void)
{
	low = actor(10);
	middle = actor(20);
	high = actor(30);
	tell(low, low_work, 0);
	expect_story("low, high, middle, low again");
	HAS_PRIORITY(low, 10);
}

static void several_locks(void)
{
	pid32 owner = actor(10);

	TAKES(owner, a);
	TAKES(owner, b);
	WAITS(actor(5), a);
	HAS_PRIORITY(owner, 10);
	WAITS(actor(40), a);
	WAITS(actor(20), b);
	HAS_PRIORITY(owner, 40);
	TAKES(owner, c);
	WAITS(actor(30), c);
	RELEASES(owner, a);
	HAS_PRIORITY(owner, 30);
	RELEASES(owner, b);
	HAS_PRIORITY(owner, 30);
	RELEASES(owner, c);
	HAS_PRIORITY(owner, 10);
}

static void chain(void)
{
	pid32 first = actor(10), second = actor(11), third = actor(12), last = actor(40);

	TAKES(first, a);
	TAKES(second, b);
	TAKES(third, c);
	WAITS(second, a);
	WAITS(third, b);
	WAITS(last, c);
	HAS_PRIORITY(first, 40);
	HAS_PRIORITY(second, 40);
	HAS_PRIORITY(third, 40);
	RELEASES(first, a);
	RELEASES(second, a);
	HAS_PRIORITY(first, 10);
	HAS_PRIORITY(second, 40);
	RELEASES(second, b);
	HAS_PRIORITY(second, 11);
	HAS_PRIORITY(third, 40);
	RELEASES(third, c);
	HAS_PRIORITY(third, 12);
	OWNS(last);
	HAS_PRIORITY(last, 40);
}

/* A waiter inherits while it waits, and so passes another. That one then lends to the heir. */
static void waiter_moves_up(void)
{
	pid32 owner = actor(10), rival = actor(30), climber = actor(20);

	TAKES(owner, a);
	TAKES(climber, b);
	WAITS(rival, a);
	WAITS(climber, a);
	WAITS(actor(40), b);
	RELEASES(owner, a);
	OWNS(climber);
	assert(is_waiting(rival));
	RELEASES(climber, b);
	HAS_PRIORITY(climber, 30);
	RELEASES(climber, a);
	HAS_PRIORITY(climber, 20);
}

/* A waiter that rises to the priority of a younger one is still the older of the two. */
static void waiter_keeps_its_age(void)
{
	pid32 owner = actor(10), older = actor(20), younger = actor(30);

	TAKES(owner, a);
	TAKES(older, b);
	WAITS(older, a);
	WAITS(younger, a);
	WAITS(actor(30), b);
	RELEASES(owner, a);
	OWNS(older);
	assert(is_waiting(younger));
}

static void longest_chain(void)
{
	pid32 links[NLOCKS];

	build_longest_chain(links, 100);
	for (int32 i = 0; i < NLOCKS; i++)
		HAS_PRIORITY(links[i], 10 + 100 * (NLOCKS - 1));
	undo_longest_chain(links);
	for (int32 i = 0; i < NLOCKS; i++)
		HAS_PRIORITY(links[i], 10 + 100 * i);
}

/* The owner of every lock gives them up, beginning with that of the highest waiter. */
static void every_lock(void)
{
	pid32 owner = actor(10), waiters[NLOCKS];

	for (int32 i = 0; i < NLOCKS; i++) {
		waiters[i] = actor((pri16)(11 + i));
		TAKES(owner, lock_number(i));
		WAITS(waiters[i], lock_number(i));
	}
	for (int32 i = NLOCKS - 1; i >= 0; i--) {
		HAS_PRIORITY(owner, 11 + i);
		RELEASES(owner, lock_number(i));
		RELEASES(waiters[i], lock_number(i));
	}
}

process main(void)
{
	chprio(getpid(), 1);
	every_lock();
	longest_chain();
	play(no_inversion);
	play(several_locks);
	play(chain);
	play(waiter_moves_up);
	play(waiter_keeps_its_age);
	return OK;
}
