/* The little that the rest of the kernel need know of other processors. With one, it is nothing. */
#pragma once

#include <process.h>
#include <x86/smp.h>

static inline pid32 running_on(int32 cpu)
{
	return MULTIPROCESSOR ? *(pid32 *)variable_on(cpu, &currpid) : currpid;
}

/* Preempts the process if it is running on another processor. Call with interrupts masked. */
static inline __attribute__((always_inline)) void preempt_elsewhere(pid32 pid)
{
	for (int32 cpu = 0; MULTIPROCESSOR && cpu < cpu_count; cpu++) {
		if (running_on(cpu) == pid && pid != currpid && !is_null_process(pid))
			lend_kernel_lock(cpu);
	}
}

/* For start-up, once paging and the devices are ready. Each new processor runs null_process. */
void processors_init(int32 count, void (*null_process)(void));
void placement_init(void);

/* A null process's rest, without the kernel lock. */
void rest_this_processor(void);
