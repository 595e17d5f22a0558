/* The little that the rest of the kernel need know of other processors. With one, it is nothing. */
#pragma once

#include <processors.h>

#if MULTIPROCESSOR
/* If the process is running on another processor, preempts it there. Call with interrupts masked.
 */
void preempt_elsewhere(pid32 pid);

pid32 running_on(int32 cpu);

/* Call processors_init once paging and the devices are ready. The null process is the entry. */
void processors_init(int32 count, void (*null_process)(void));
void placement_init(void);

/* A null process's rest: takes any work that is due here, then halts without the lock. */
void rest_this_processor(void);
#else
#include <process.h>

static inline void preempt_elsewhere(pid32 pid)
{
}

static inline pid32 running_on(int32 cpu)
{
	return currpid;
}

void processors_init(int32 count, void (*null_process)(void));
void rest_this_processor(void);
#endif
