/* Makes the calls without your wrappers, and compares them with the counts that ps shows. */
#pragma once

#include <accounting.h>
#include <assert.h>
#include <stdbool.h>
#include <xinu.h>

/* The tests add this to Turnstile's own counts, so a copy of those would be wrong. */
#define OFFSET 1000000

static inline int32 trap(int32 number, pid32 pid)
{
	__asm__ volatile("int $128" : "+a"(number) : "b"(pid) : "ecx", "edx", "memory");
	return number;
}

static inline pid32 offset_counts(pid32 pid)
{
	intmask mask = disable();

	proctab[pid].usage.cpu_ms += OFFSET;
	proctab[pid].usage.ready_ms += OFFSET;
	restore(mask);
	return pid;
}

static inline bool is_right(int32 number, pid32 pid)
{
	intmask mask = disable();
	bool is_cpu = number == CALL_CPU_TIME;
	int32 expected =
		(is_cpu ? proctab[pid].usage.cpu_ms : proctab[pid].usage.ready_ms) % OFFSET;
	int32 result = trap(number, pid);

	if (result != expected)
		kprintf("the %s time of process %d \"%s\" is %d, but the call gave %d\n",
			is_cpu ? "CPU" : "ready", pid, proctab[pid].prname, expected, result);
	restore(mask);
	return result == expected;
}

static inline void compute_for(uint32 milliseconds)
{
	uint32 start = ctr1000;

	while (ctr1000 - start < milliseconds)
		continue;
}
