/* What the core needs to know about other processors. With one processor, these calls do nothing.
 */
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

/* Lets a null process wait for an interrupt, without holding the kernel lock. */
void rest_this_processor(void);
