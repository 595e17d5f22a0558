/* The two steps that every queue operation is made of. They check nothing. */
#pragma once

#include <queue.h>

/* The queues that exist from the start, in the order in which they are made. */
enum {
	READY_QUEUE = NPROC,
	SLEEP_QUEUE = NPROC + 2
};

#define for_each_queued(pid, q) for (pid32 pid = firstid(q); pid < NPROC; pid = queuetab[pid].qnext)

static inline void link_between(pid32 pid, int32 previous, int32 next)
{
	queuetab[pid].qprev = previous;
	queuetab[pid].qnext = next;
	queuetab[previous].qnext = pid;
	queuetab[next].qprev = pid;
}

/* Leaves qnext EMPTY, which is how a process is known to be on no queue. */
static inline pid32 unlink_process(pid32 pid)
{
	int32 previous = queuetab[pid].qprev, next = queuetab[pid].qnext;

	queuetab[previous].qnext = next;
	queuetab[next].qprev = previous;
	queuetab[pid].qnext = EMPTY;
	return pid;
}

void queues_init(void);
