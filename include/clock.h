/* Time and sleep. */
#pragma once

#include <kernel.h>

/* These are volatile, so that a loop sees them change at any optimization level. */
extern volatile uint32 clktime; /* seconds since boot */
extern volatile uint32 ctr1000; /* milliseconds since boot */

extern int32 preempt; /* milliseconds left of the running process's quantum */
extern qid16 sleepq;

/* Both block the caller for that long. A time of 0 yields. Not for interrupt handlers. */
syscall sleep(int32 seconds);
syscall sleepms(int32 milliseconds);

/* Takes a process off the sleep list and leaves it suspended, for ready() or resume(). */
syscall unsleep(pid32 pid);

/* The processor's time-stamp counter, since boot. */
uint64 getticks(void);
