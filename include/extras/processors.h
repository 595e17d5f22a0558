/* Several processors. With one, these all work, and there is only processor 0. */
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

/* Masks interrupts on the caller's processor and does nothing else, so it excludes nobody who runs
 * on another. disable() also takes the kernel lock. */
intmask disable_this_cpu(void);
void restore_this_cpu(intmask mask);

/* Hard affinity: a bit for each processor that it may run on. Children inherit it.
 * Returns SYSERR if that leaves none. */
syscall setaffinity(pid32 pid, uint32 processors);

/* Where the process runs or last ran, and how often that has changed. */
int32 cpu_of(pid32 pid);
uint32 migrations_of(pid32 pid);

enum placement {
	COMMON_LIST,	/* the highest priorities run, wherever there is room */
	SOFT_AFFINITY,	/* the same, but a process waits a little for the processor it last had */
	SEPARATE_LISTS, /* each serves its own, pulls when idle, and is pushed to when short */
};

/* Returns the former one. */
enum placement set_placement(enum placement placement);
enum placement get_placement(void);
