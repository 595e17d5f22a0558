/* For four processors. */
#include "../kernel/harness.h"
#include <processors.h>

static volatile uint32 beats[8];

static void beat(int32 me)
{
	for (;;)
		beats[me]++;
}

static void await_beat(int32 me)
{
	for (uint32 before = beats[me]; beats[me] == before;)
		sleepms(1);
}

static bool is_still(int32 me)
{
	uint32 before = beats[me];

	sleepms(5);
	return beats[me] == before;
}

static void a_process_can_be_stopped_where_it_runs(void)
{
	pid32 pid = START(beat, LOW, 0);

	for (int32 round = 0; round < 5; round++) {
		await_beat(0);
		EQUAL(suspend(pid), LOW);
		CHECK(is_still(0) && audit() == NULL);
		resume(pid);
	}
	await_beat(0);
	EQUAL(kill(pid), OK);
	CHECK(is_still(0));
}

static void await_state(pid32 pid, uint16 state)
{
	while (*(volatile uint16 *)&proctab[pid].prstate != state)
		sleepms(1);
}

static void the_highest_priorities_run(void)
{
	pid32 pids[5];

	for (int32 i = 0; i < 5; i++)
		pids[i] = START(beat, (pri16)(LOW - i), i);
	for (int32 i = 0; i < 4; i++)
		await_beat(i);
	await_state(pids[4], PR_READY);
	chprio(pids[0], 1);
	await_beat(4);
	await_state(pids[0], PR_READY);
	for (int32 i = 0; i < 5; i++)
		kill(pids[i]);
}

static void affinity_is_obeyed_and_moves_are_counted(void)
{
	uint32 before;

	CHECK(setaffinity(getpid(), 1 << 4) == SYSERR && setaffinity(1, 1) == SYSERR);
	setaffinity(getpid(), 1 << 3);
	before = migrations_of(getpid());
	for (int32 cpu = 0; cpu < 4; cpu++) {
		setaffinity(getpid(), 1 << cpu);
		sleepms(1);
		CHECK(getcpu() == cpu && cpu_of(getpid()) == cpu);
	}
	EQUAL(migrations_of(getpid()) - before, 4);
	setaffinity(getpid(), ANY_CPU);
}

static void separate_lists_are_balanced(void)
{
	pid32 pids[4];
	uint32 used;

	set_placement(SEPARATE_LISTS);
	for (int32 i = 0; i < 4; i++)
		pids[i] = START(beat, LOW, i);
	do {
		sleepms(5);
		used = 0;
		for (int32 i = 0; i < 4; i++)
			used |= 1 << cpu_of(pids[i]);
	} while (used != 0xf);
	for (int32 i = 0; i < 4; i++)
		EQUAL(kill(pids[i]), OK);
	set_placement(COMMON_LIST);
}

static void null_processes_are_out_of_reach(void)
{
	EQUAL(prcount, 5);
	CHECK(kill(3) == SYSERR && suspend(2) == SYSERR && chprio(1, 5) == SYSERR);
}

process main(void)
{
	RUN(null_processes_are_out_of_reach);
	RUN(a_process_can_be_stopped_where_it_runs);
	RUN(the_highest_priorities_run);
	RUN(affinity_is_obeyed_and_moves_are_counted);
	RUN(separate_lists_are_balanced);
	return kprintf("done\n");
}
