/* main keeps the processor and watches two processes age. They became ready at different times. */
#include "working.h"
#include <limits.h>
#include <x86/cpu.h>

#define MANY 20

/* The tests allow an age to be wrong by one millisecond. */
static bool8 has_aged(pid32 pid, pri16 base, uint32 since)
{
	int32 age = (int32)(ctr1000 - since), gained = effective_priority(pid) - base;

	return getprio(pid) == base && gained >= (age - 1) / AGING_MS &&
	       gained <= (age + 1) / AGING_MS;
}

static void many_wait_long(void)
{
	pid32 pids[MANY];
	uint32 since[MANY];

	chprio(getpid(), 1000);
	for (int32 i = 0; i < MANY; i++) {
		since[i] = next_tick();
		pids[i] = start(stay_busy, (pri16)(500 + i), 0);
	}
	work_until(ctr1000 + 1000 + 5 * AGING_MS); /* count1000 starts again after a second */
	for (int32 i = 0; i < MANY; i++) {
		next_tick();
		assert(has_aged(pids[i], (pri16)(500 + i), since[i]) && "age has no upper limit");
		kill(pids[i]);
	}
}

process main(void)
{
	uint32 first_since = next_tick(), second_since = first_since + AGING_MS / 2;
	pid32 first = start(stay_busy, 5, 0), second;

	work_until(second_since);
	second = start(stay_busy, 8, 0);
	while (next_tick() < first_since + 5 * AGING_MS) {
		yield(); /* time makes a process age, and calls of resched do not */
		assert(has_aged(first, 5, first_since));
		assert(has_aged(second, 8, second_since));
		assert(effective_priority(getpid()) == 20);
		assert(effective_priority(NULLPROC) == 0);
	}
	kill(first);
	kill(second);
	assert(effective_priority(first) == SYSERR);
	assert(effective_priority(-1) == SYSERR && effective_priority(NPROC) == SYSERR);
	assert(effective_priority(INT_MIN) == SYSERR && effective_priority(0x10000) == SYSERR);
	assert(read_eflags() & EFLAGS_INTERRUPTS);

	many_wait_long();

	/* Even the lowest priority never has to give way to the null process. */
	chprio(getpid(), 1);
	for (uint32 time = next_tick(), end = time + 3 * AGING_MS; time < end; time++)
		assert(next_tick() == time + 1);
	return OK;
}
