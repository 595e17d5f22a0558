/* Several processors. These calls also work with one, which is then processor 0. */
#pragma once

#include <kernel.h>
#include <stdbool.h>
#include <switches.h>

#define MAX_CPUS 8
#define ANY_CPU 0xff

#if MULTIPROCESSOR
extern int32 cpu_count;
#else
#define cpu_count 1
#endif

/* The null processes have the first pids, one for each processor. */
static inline __attribute__((always_inline)) bool is_null_process(pid32 pid)
{
	return (uint32)pid < (uint32)cpu_count;
}

/* The caller's processor. Unless interrupts are masked, that may change at any moment. */
int32 getcpu(void);

/* Masks interrupts on the caller's processor and does nothing else, so processes on other
 * processors keep running. disable() also takes the kernel lock. */
intmask disable_this_cpu(void);
void restore_this_cpu(intmask mask);

/* Sets hard affinity: one bit for each processor that the process may run on. Its children inherit
 * that. Returns SYSERR if no such processor exists. */
syscall setaffinity(pid32 pid, uint32 processors);

/* Where the process runs or last ran, and how often that has changed. */
int32 cpu_of(pid32 pid);
uint32 migrations_of(pid32 pid);

enum placement {
	COMMON_LIST,   /* the highest priorities run, wherever there is room */
	SOFT_AFFINITY, /* the same, but a process waits a little for the processor it last had */
	/* Each processor has its own ready list. An idle one pulls a process from a busy one. A
	 * periodic check pushes processes off overloaded ones. */
	SEPARATE_LISTS,
};

/* Returns the former placement. */
enum placement set_placement(enum placement placement);
enum placement get_placement(void);
