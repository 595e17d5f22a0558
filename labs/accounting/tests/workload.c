/* Processes compute, sleep, wait and starve. main asks for all their times, again and again. */
#include "calls.h"

#define CALL CALL_CPU_TIME
#define ROUNDS 6

static sid32 work;

static void computer(void)
{
	for (;;)
		assert(is_right(CALL, getpid()));
}

static void sleeper(void)
{
	for (;;) {
		sleepms(4);
		compute_for(1);
	}
}

static void server(void)
{
	for (;;) {
		wait(work);
		compute_for(2);
	}
}

static pid32 new_process(void *function, pri16 priority, const char *name)
{
	return offset_counts(create(function, 4096, priority, name, 0));
}

static void compare_all(void)
{
	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (!isbadpid(pid))
			assert(is_right(CALL, pid));
	}
}

/* They are ready, but main outranks them. */
static void fill_the_table(void)
{
	pid32 pid;

	do {
		pid = create(compute_for, MINSTK, 1, "filler", 1, 0);
		resume(offset_counts(pid));
	} while (pid < NPROC - 1);
}

/* The counts outgrow 8 bits. main is still the running process during hlt, but the emulator skips
 * the time. */
static void run_for_long(void)
{
	uint32 start = ctr1000;

	while (ctr1000 - start < 300)
		__asm__ volatile("hlt");
}

process main(void)
{
	pid32 pids[] = { new_process(computer, 10, "first"), new_process(computer, 10, "second"),
			 new_process(computer, 5, "starved"), new_process(sleeper, 12, "sleeper"),
			 new_process(server, 15, "server") };

	offset_counts(NULLPROC);
	offset_counts(getpid());
	work = semcreate(0);
	sleepms(3); /* only the null process can run */
	compare_all();
	for (int i = 0; i < 5; i++)
		resume(pids[i]);
	for (int round = 0; round < ROUNDS; round++) {
		if (round == 2)
			suspend(pids[0]);
		if (round == 4)
			resume(pids[0]);
		signal(work);
		sleepms(7);
		compute_for(1);
		compare_all();
	}
	for (int i = 0; i < 5; i++)
		kill(pids[i]);
	fill_the_table();
	compute_for(3);
	compare_all();
	run_for_long();
	compare_all();
	return OK;
}
