/* Priorities rise and fall as locks are acquired and released. */
#include "actors.h"

static pid32 low, middle, high;
static int32 steps;

static syscall middle_work(int32 unused)
{
	assert(steps == 1);
	steps++;
	return OK;
}

static syscall high_work(int32 unused)
{
	tell(middle, middle_work, 0);
	assert(lock_acquire(a) == OK); /* low and middle are both ready now */
	assert(steps == 0);
	steps++;
	return OK;
}

static syscall low_work(int32 unused)
{
	assert(lock_acquire(a) == OK);
	tell(high, high_work, 0);
	assert(steps == 0 && getprio(low) == 30);
	assert(lock_release(a) == OK);
	assert(steps == 2 && getprio(low) == 10);
	return OK;
}

static void no_inversion(void)
{
	low = actor(10);
	middle = actor(20);
	high = actor(30);
	assert(tell(low, low_work, 0) == OK);
}

static void several_locks(void)
{
	pid32 owner = actor(10);

	TAKES(owner, a);
	TAKES(owner, b);
	WAITS(actor(5), a);
	assert(getprio(owner) == 10);
	WAITS(actor(40), a);
	WAITS(actor(20), b);
	assert(getprio(owner) == 40);
	TAKES(owner, c);
	WAITS(actor(30), c);
	RELEASES(owner, a);
	assert(getprio(owner) == 30);
	RELEASES(owner, b);
	assert(getprio(owner) == 30);
	RELEASES(owner, c);
	assert(getprio(owner) == 10);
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
	assert(getprio(first) == 40 && getprio(second) == 40 && getprio(third) == 40);
	RELEASES(first, a);
	RELEASES(second, a);
	assert(getprio(first) == 10 && getprio(second) == 40);
	RELEASES(second, b);
	assert(getprio(second) == 11 && getprio(third) == 40);
	RELEASES(third, c);
	assert(getprio(third) == 12 && has_acquired(last) && getprio(last) == 40);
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
	assert(has_acquired(climber) && is_waiting(rival));
	RELEASES(climber, b);
	assert(getprio(climber) == 30);
	RELEASES(climber, a);
	assert(getprio(climber) == 20);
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
	assert(has_acquired(older) && is_waiting(younger));
}

process main(void)
{
	play(no_inversion);
	play(several_locks);
	play(chain);
	play(waiter_moves_up);
	play(waiter_keeps_its_age);
	return OK;
}
