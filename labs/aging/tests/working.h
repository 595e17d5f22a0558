#pragma once

#include <aging.h>
#include <assert.h>
#include <xinu.h>

/* To the scheduler this is a busy loop that runs until the next interrupt. It is quicker to test,
 * because the emulator skips the time. */
static inline void work(void)
{
	__asm__ volatile("hlt");
}

static inline void work_until(uint32 time)
{
	while (ctr1000 < time)
		work();
}

static inline bool8 main_is_alive(void)
{
	return proctab[proctab[getpid()].prparent].prstate != PR_FREE;
}

/* If main fails an assertion, this ends too, so that the run stops there. */
static inline void stay_busy(void)
{
	while (main_is_alive())
		work();
}

/* Returns the time just after a tick, so that the next few lines all run in one millisecond. */
static inline uint32 next_tick(void)
{
	work_until(ctr1000 + 1);
	return ctr1000;
}

static inline pid32 start(void *function, pri16 priority, int32 argument)
{
	pid32 pid = create(function, 4096, priority, "worker", 1, argument);

	resume(pid);
	return pid;
}
