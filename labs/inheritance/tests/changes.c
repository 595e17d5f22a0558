/* chprio and kill must keep every priority right. */
#include "actors.h"

static pid32 first, second, last;

/* last waits for second, which waits for first. */
static void build_chain(void)
{
	first = actor(10);
	second = actor(20);
	last = actor(30);
	TAKES(first, a);
	TAKES(second, b);
	WAITS(second, a);
	WAITS(last, b);
}

static void priorities_change(void)
{
	build_chain();
	assert(chprio(last, 40) == 30 && getprio(second) == 40 && getprio(first) == 40);
	assert(chprio(last, 5) == 40 && getprio(second) == 20 && getprio(first) == 20);
	assert(chprio(first, 15) == 10 && getprio(first) == 20);
	assert(chprio(first, 25) == 15 && getprio(first) == 25);
	assert(chprio(first, 12) == 25 && getprio(first) == 20);
	RELEASES(first, a);
	assert(getprio(first) == 12);
}

static void waiter_is_killed(void)
{
	build_chain();
	kill(last);
	assert(getprio(second) == 20 && getprio(first) == 20);
	RELEASES(first, a);
	RELEASES(second, b);
	TAKES(first, b);
}

static void middle_of_chain_is_killed(void)
{
	pid32 newcomer;

	build_chain();
	kill(second);
	assert(getprio(first) == 10 && has_acquired(last));
	RELEASES(last, b);

	/* A later process with the same pid inherits nothing from the dead one. */
	while ((newcomer = actor(7)) != second)
		kill(newcomer);
	assert(chprio(newcomer, 8) == 7);
	TAKES(newcomer, b);
	RELEASES(newcomer, b);
	assert(getprio(newcomer) == 8);
}

static syscall end_itself(int32 unused)
{
	exit();
}

static void owner_ends(void)
{
	pid32 rival = actor(15);

	build_chain();
	TAKES(first, c);
	WAITS(rival, c);
	tell(first, end_itself, 0);
	assert(has_acquired(second) && has_acquired(rival) && getprio(second) == 30);
	kill(rival);
	TAKES(second, c);
}

static syscall do_nothing(int32 unused)
{
	return OK;
}

static syscall kill_lender(pid32 bystander)
{
	assert(tell(bystander, do_nothing, 0) == BLOCKED);
	kill(second);
	assert(orders[bystander].result == OK);
	return OK;
}

/* The killer itself loses priority, so a ready process of priority 15 must run at once. */
static void killer_steps_down(void)
{
	first = actor(10);
	second = actor(20);
	TAKES(first, a);
	WAITS(second, a);
	assert(tell(first, kill_lender, actor(15)) == OK);
}

process main(void)
{
	play(priorities_change);
	play(waiter_is_killed);
	play(middle_of_chain_is_killed);
	play(owner_ends);
	play(killer_steps_down);
	return OK;
}
