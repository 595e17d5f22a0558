/* Joining the ready list, which holds exactly the processes in PR_READY: highest priority first,
 * equals in order of arrival. */
#pragma once

#include <core/links.h>
#include <process.h>

/* The latest arrival with that priority. While it is still on the list, the next one belongs right
 * behind it, which saves walking past all its equals. */
#define ARRIVAL_HINTS 64
extern pid32 latest_arrival[ARRIVAL_HINTS];

static inline pid32 *arrival_hint(int32 priority)
{
	return &latest_arrival[(uint32)priority % ARRIVAL_HINTS];
}

/* The caller sets the state afterwards. */
static inline void join_ready_list(pid32 pid, int32 priority)
{
	int32 previous = *arrival_hint(priority);

	if (proctab[previous].prstate != PR_READY || queuetab[previous].qkey != priority) {
		previous = queuehead(READY_QUEUE);
		while (queuetab[queuetab[previous].qnext].qkey >= priority)
			previous = queuetab[previous].qnext;
	}
	*arrival_hint(priority) = pid;
	queuetab[pid].qkey = priority;
	link_between(pid, previous, queuetab[previous].qnext);
}
