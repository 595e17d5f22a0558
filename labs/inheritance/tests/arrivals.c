/* main owns locks a and c, and releases them. middle takes b and then a, and high takes b. Each is
 * resumed by a starter, whose priority is that of the process that it is to interrupt. So middle
 * arrives at any point in main's calls, and high at any later point. */
#include "expect.h"
#include <lock.h>
#include <xinu.h>

enum {
	LOW = 20,
	MIDDLE = 30,
	HIGH = 40
};

static lid32 a, b, c;
static pid32 low_pid, middle_pid, high_pid, high_starter;
static sid32 done;

static bool8 is_waiting(pid32 pid)
{
	return proctab[pid].prstate == PR_LOCK;
}

/* middle can only wait for main, and high only for middle. */
static void assert_priority_of_main(void)
{
	intmask mask = disable();
	pri16 due = !is_waiting(middle_pid) ? LOW : is_waiting(high_pid) ? HIGH : MIDDLE;

	HAS_PRIORITY(low_pid, due);
	restore(mask);
}

static void finish(pri16 base)
{
	disable();
	HAS_PRIORITY(getpid(), base);
	resched_cntl(DEFER_START);
	signal(done);
	exit();
}

static void starter(pid32 pid)
{
	disable();
	resched_cntl(DEFER_START);
	resume(pid);
	exit();
}

static void middle(void)
{
	resume(high_starter);
	assert(lock_acquire(b) == OK);
	assert(lock_acquire(a) == OK);
	assert(lock_release(a) == OK);
	assert(lock_release(b) == OK);
	finish(MIDDLE);
}

static void high(void)
{
	intmask mask = disable();

	assert(lock_acquire(b) == OK);
	assert(lock_release(b) == OK);
	restore(mask);
	finish(HIGH);
}

process main(void)
{
	intmask mask = disable();

	done = semcreate(0);
	a = lock_create();
	b = lock_create();
	c = lock_create();
	assert(lock_acquire(a) == OK && lock_acquire(c) == OK);
	low_pid = getpid();
	middle_pid = create(middle, 4096, MIDDLE, "middle", 0);
	high_pid = create(high, 4096, HIGH, "high", 0);
	high_starter = create(starter, 4096, MIDDLE, "starter", 1, high_pid);
	resume(create(starter, 4096, LOW, "starter", 1, middle_pid));
	restore(mask);

	assert(lock_release(c) == OK);
	assert_priority_of_main();
	assert(lock_release(a) == OK);
	assert_priority_of_main();
	disable();
	wait(done);
	wait(done);
	restore(mask);
	return OK;
}
