/* The smallest steps of the core. They are inline because every switch takes them.
 *
 * The list steps check nothing. enqueue, insert and dequeue (queue.c) are the same steps with
 * checks around them, so the core may use either. Call all of these with interrupts masked.
 */
#pragma once

#include <event.h>
#include <queue.h>
#include <semaphore.h>

#define STEP static inline __attribute__((always_inline))

#define for_each_queued(pid, q) for (pid32 pid = firstid(q); pid < NPROC; pid = queuetab[pid].qnext)

STEP void link_between(pid32 pid, int32 previous, int32 next)
{
	queuetab[pid].qprev = previous;
	queuetab[pid].qnext = next;
	queuetab[previous].qnext = pid;
	queuetab[next].qprev = pid;
}

STEP void link_at_tail(pid32 pid, int32 q)
{
	link_between(pid, lastid(q), queuetail(q));
}

/* Keeps the keys in descending order. The search starts at the tail, so it does not have to pass
 * the entries with an equal key, which stay ahead. The head's key is MAXKEY, which ends it. */
STEP void link_by_key(pid32 pid, int32 q, int32 key)
{
	int32 previous = lastid(q);

	while (queuetab[previous].qkey < key)
		previous = queuetab[previous].qprev;
	queuetab[pid].qkey = key;
	link_between(pid, previous, queuetab[previous].qnext);
}

/* Returns pid. Its own links are left as they were. */
STEP pid32 unlink_process(pid32 pid)
{
	int32 previous = queuetab[pid].qprev, next = queuetab[pid].qnext;

	queuetab[previous].qnext = next;
	queuetab[next].qprev = previous;
	return pid;
}

/* A process that has left a queue may still point into it, but the queue does not point back. */
STEP bool8 is_queued(pid32 pid)
{
	return queuetab[pid].qnext != EMPTY && queuetab[queuetab[pid].qnext].qprev == pid;
}

STEP struct sentry *semaphore_in_use(sid32 sem)
{
	return isbadsem(sem) || semtab[sem].sstate == S_FREE ? NULL : &semtab[sem];
}

/* Traces and reports listen for events, which give details that the tables do not show. Announcing
 * an event changes nothing in the core, so you may skip those lines when you read it. */
extern uint32 events_wanted;
void deliver_event(enum event event, int32 subject, int32 detail);

STEP void announce(enum event event, int32 subject, int32 detail)
{
	if (events_wanted & event)
		deliver_event(event, subject, detail);
}
