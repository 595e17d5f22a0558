/* Aging. An age is worked out from a time stamp when it is needed, so a tick has nothing to do. */
#include <aging.h>
#include <core/scheduler.h>
#include <xinu.h>

static uint32 ready_since[NPROC];

void start_aging(pid32 pid)
{
	ready_since[pid] = ctr1000;
}

static int32 steps_gained(pid32 pid)
{
	if (pid == NULLPROC || proctab[pid].prstate != PR_READY)
		return 0;
	return (int32)((ctr1000 - ready_since[pid]) / AGING_MS);
}

syscall effective_priority(pid32 pid)
{
	intmask mask = disable();
	syscall priority = isbadpid(pid) ? SYSERR : proctab[pid].prprio + steps_gained(pid);

	restore(mask);
	return priority;
}

/* The list is in order of base priority, so the best process may be anywhere on it. */
pid32 best_ready_process(void)
{
	pid32 best = firstid(readylist);

	for_each_queued(pid, readylist) {
		if (effective_priority(pid) > effective_priority(best))
			best = pid;
	}
	return best;
}
