/* The two halves of choose_by_priority (system/choose.c), for the other schedulers. */
#pragma once

#include <core/scheduler.h>
#include <core/watch.h>

/* For a turn that only the process itself can end. */
#define ENDLESS_QUANTUM MAXKEY

static inline void return_to_ready_list(void)
{
	proctab[currpid].prstate = PR_READY;
	link_by_key(currpid, readylist, proctab[currpid].prprio);
}

static inline void make_current(pid32 pid, int32 quantum)
{
	currpid = unlink_process(pid);
	proctab[pid].prstate = PR_CURR;
	preempt = quantum;
}
