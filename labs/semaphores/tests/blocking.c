/* A waiter of high priority runs until it blocks, and main then looks at the tables. */
#include "masks.h"

static sid32 sem;
static int passed;
static pid32 last_to_pass;

static void waiter(bool masks)
{
	intmask mask = masks ? disable() : read_eflags();

	assert(gives(wait(sem), OK));
	passed++;
	last_to_pass = getpid();
	restore(mask);
}

static pid32 start_waiter(pri16 priority, bool masks)
{
	pid32 pid = create(waiter, 4096, priority, "waiter", 1, masks);

	resume(pid);
	assert(proctab[pid].prstate == PR_WAIT);
	assert(proctab[pid].prsem == sem);
	assert(lastid(semtab[sem].squeue) == pid);
	return pid;
}

static void wake_oldest_first(void)
{
	static const pri16 priorities[] = { 31, 33, 30, 32 };
	pid32 waiters[4];

	passed = 0;
	for (int i = 0; i < 4; i++) {
		waiters[i] = start_waiter(priorities[i], i % 2);
		assert(semcount(sem) == -(i + 1));
	}
	for (int i = 0; i < 4; i++) {
		assert(gives(signal(sem), OK));
		assert(passed == i + 1 && last_to_pass == waiters[i]);
		assert(semcount(sem) == i - 3);
	}
}

/* A process that comes later must not take the unit, even if it runs first. */
static void hand_the_unit_over(void)
{
	pid32 slow = start_waiter(30, false), quick;

	passed = 0;
	chprio(slow, 10);
	signal(sem);
	assert(proctab[slow].prstate == PR_READY && semcount(sem) == 0);
	quick = start_waiter(30, false);
	chprio(slow, 30);
	assert(passed == 1 && last_to_pass == slow);
	signal(sem);
	assert(passed == 2 && last_to_pass == quick);
}

/* signaln calls signal with rescheduling deferred, as an interrupt handler does. */
static void kill_one_and_wake_two(void)
{
	pid32 victim;

	passed = 0;
	start_waiter(30, false);
	victim = start_waiter(30, false);
	start_waiter(30, false);
	kill(victim);
	assert(semcount(sem) == -2);
	signaln(sem, 2);
	assert(passed == 2 && semcount(sem) == 0);
}

process main(void)
{
	sem = semcreate(0);
	run_enabled_and_masked(wake_oldest_first);
	hand_the_unit_over();
	kill_one_and_wake_two();
	return OK;
}
