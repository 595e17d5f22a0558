/* In each case a process of priority 10 leaves the ready list, or is new to it. */
#include "working.h"

#define LONG_TIME (2 * AGING_MS + 5)

static void assert_starts_afresh(pid32 pid)
{
	uint32 since = ctr1000;

	assert(proctab[pid].prstate == PR_READY && effective_priority(pid) == 10);
	work_until(since + AGING_MS - 2);
	assert(effective_priority(pid) == 10);
	work_until(since + AGING_MS + 2);
	assert(effective_priority(pid) == 11);
	kill(pid);
}

static pid32 aged(void *function, int32 argument)
{
	pid32 pid = start(function, 10, argument);

	work_until(ctr1000 + LONG_TIME);
	assert(effective_priority(pid) == 12);
	return pid;
}

static void after_suspension(void)
{
	pid32 pid = aged(stay_busy, 0);

	suspend(pid);
	work_until(ctr1000 + LONG_TIME);
	assert(effective_priority(pid) == 10);
	resume(pid);
	assert_starts_afresh(pid);

	pid = aged(stay_busy, 0);
	suspend(pid);
	resume(pid);
	assert_starts_afresh(pid);
}

static void after_sleep(void)
{
	pid32 pid = aged(sleepms, LONG_TIME);

	sleepms(2);
	while (proctab[pid].prstate == PR_SLEEP) {
		assert(effective_priority(pid) == 10);
		work();
	}
	assert_starts_afresh(pid);
}

static void after_a_turn(void)
{
	pid32 pid = aged(stay_busy, 0);

	sleepms(1);
	assert_starts_afresh(pid);
}

static void with_a_used_pid(void)
{
	pid32 old = aged(stay_busy, 0), pid;

	kill(old);
	while ((pid = create(stay_busy, 4096, 10, "worker", 0)) != old)
		kill(pid);
	next_tick();
	resume(pid);
	assert_starts_afresh(pid);
}

process main(void)
{
	next_tick();
	after_suspension();
	after_sleep();
	after_a_turn();
	with_a_used_pid();
	return OK;
}
