/* chprio and kill must keep every priority right. */
#include "actors.h"

#define CHANGES_BASE(pid, from, to) \
	EXPECT(chprio(pid, to), from, "chprio returns the former base priority.")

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
	CHANGES_BASE(last, 30, 40);
	HAS_PRIORITY(second, 40);
	HAS_PRIORITY(first, 40);
	CHANGES_BASE(last, 40, 5);
	HAS_PRIORITY(second, 20);
	HAS_PRIORITY(first, 20);
	CHANGES_BASE(first, 10, 15);
	HAS_PRIORITY(first, 20);
	CHANGES_BASE(first, 15, 25);
	HAS_PRIORITY(first, 25);
	CHANGES_BASE(first, 25, 12);
	HAS_PRIORITY(first, 20);
	RELEASES(first, a);
	HAS_PRIORITY(first, 12);
}

static void waiter_is_killed(void)
{
	build_chain();
	kill(last);
	HAS_PRIORITY(second, 20);
	HAS_PRIORITY(first, 20);
	RELEASES(first, a);
	RELEASES(second, b);
	TAKES(first, b);
}

static void middle_of_chain_is_killed(void)
{
	pid32 newcomer;

	build_chain();
	kill(second);
	HAS_PRIORITY(first, 10);
	OWNS(last);
	RELEASES(last, b);

	/* A later process with the same pid inherits nothing from the dead one. */
	while ((newcomer = actor(7)) != second)
		kill(newcomer);
	CHANGES_BASE(newcomer, 7, 8);
	TAKES(newcomer, b);
	RELEASES(newcomer, b);
	HAS_PRIORITY(newcomer, 8);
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
	OWNS(second);
	OWNS(rival);
	HAS_PRIORITY(second, 30);
	kill(rival);
	TAKES(second, c);
}

static syscall kill_lender(pid32 bystander)
{
	tell(bystander, note, NAME("bystander"));
	kill(second);
	return note(NAME("killer"));
}

/* The killer itself loses priority, so a ready bystander must run at once. */
static void killer_steps_down(void)
{
	first = actor(10);
	second = actor(20);
	TAKES(first, a);
	WAITS(second, a);
	tell(first, kill_lender, actor(15));
	expect_story("bystander, killer");
}

static syscall change_lender(int32 priority)
{
	tell(first, note, NAME("owner"));
	tell(last, note, NAME("bystander"));
	return priority == 0 ? kill(second) : chprio(second, (pri16)priority);
}

/* The owner and a bystander are both ready when the waiter's priority changes. The new
 * priority 0 means that the waiter is killed. */
static void ready_owner_moves(pri16 from, pri16 to, const char *order)
{
	first = actor(10);
	second = actor(from);
	last = actor(30);
	TAKES(first, lock_number(0));
	WAITS(second, lock_number(0));
	tell(actor(100), change_lender, to);
	expect_story(order);
	RELEASES(first, lock_number(0));
	if (to != 0)
		RELEASES(second, lock_number(0));
}

static void longest_chain_changes(void)
{
	pid32 links[NLOCKS], lender = actor(20);

	build_longest_chain(links, 0);
	WAITS(lender, lock_number(NLOCKS - 1));
	chprio(lender, 40);
	HAS_PRIORITY(links[0], 40);
	chprio(lender, 30);
	HAS_PRIORITY(links[0], 30);
	kill(lender);
	HAS_PRIORITY(links[0], 10);
	undo_longest_chain(links);
}

static void owner_of_every_lock_ends(void)
{
	pid32 owner = actor(10), heir = actor(10);

	for (int32 i = 0; i < NLOCKS; i++)
		TAKES(owner, lock_number(i));
	kill(owner);
	for (int32 i = 0; i < NLOCKS; i++) {
		TAKES(heir, lock_number(i));
		RELEASES(heir, lock_number(i));
	}
}

process main(void)
{
	chprio(getpid(), 1);
	ready_owner_moves(20, 50, "owner, bystander");
	ready_owner_moves(50, 20, "bystander, owner");
	ready_owner_moves(50, 0, "bystander, owner");
	longest_chain_changes();
	owner_of_every_lock_ends();
	play(priorities_change);
	play(waiter_is_killed);
	play(middle_of_chain_is_killed);
	play(owner_ends);
	play(killer_steps_down);
	return OK;
}
