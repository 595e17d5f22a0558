/* Doubly linked queues of processes.
 *
 * Entries 0 to NPROC - 1 belong to the processes. Each queue has a head, whose key is MAXKEY, and
 * a tail, whose key is MINKEY, so that a search by key needs no test for the end.
 *
 * These calls check their arguments and then take a step from core/steps.h. The scheduler and the
 * semaphores take those steps directly, so change a step there if you want to change it for them.
 */
#include <core/scheduler.h>
#include <xinu.h>

_Static_assert(NQENT <= 32767, "NPROC and NSEM are too large for a qid16 to index queuetab");

struct qentry queuetab[NQENT];
static qid16 next_queue = NPROC;

static bool8 is_queue(qid16 q)
{
	return q >= NPROC && q < next_queue && (q - NPROC) % 2 == 0;
}

static bool8 may_join(pid32 pid, qid16 q)
{
	return is_queue(q) && !isbadpid(pid) && !is_queued(pid);
}

qid16 newqueue(void)
{
	qid16 q = next_queue;

	if (q >= NQENT)
		return SYSERR;
	next_queue += 2;
	queuetab[queuehead(q)] = (struct qentry){ MAXKEY, .qnext = queuetail(q), .qprev = EMPTY };
	queuetab[queuetail(q)] = (struct qentry){ MINKEY, .qnext = EMPTY, .qprev = queuehead(q) };
	return q;
}

pid32 enqueue(pid32 pid, qid16 q)
{
	if (!may_join(pid, q))
		return SYSERR;
	link_at_tail(pid, q);
	return pid;
}

status insert(pid32 pid, qid16 q, int32 key)
{
	if (!may_join(pid, q))
		return SYSERR;
	link_by_key(pid, q, key);
	return OK;
}

status insertd(pid32 pid, qid16 q, int32 key)
{
	int32 next;

	if (!may_join(pid, q))
		return SYSERR;
	for (next = firstid(q); next < NPROC && queuetab[next].qkey <= key;
	     next = queuetab[next].qnext)
		key -= queuetab[next].qkey;
	queuetab[pid].qkey = key;
	link_between(pid, queuetab[next].qprev, next);
	if (next < NPROC)
		queuetab[next].qkey -= key;
	return OK;
}

pid32 getitem(pid32 pid)
{
	if ((uint32)pid >= NPROC || !is_queued(pid))
		return SYSERR;
	unlink_process(pid);
	queuetab[pid].qnext = queuetab[pid].qprev = EMPTY;
	return pid;
}

pid32 getfirst(qid16 q)
{
	if (!is_queue(q))
		return SYSERR;
	return isempty(q) ? EMPTY : getitem(firstid(q));
}

pid32 getlast(qid16 q)
{
	if (!is_queue(q))
		return SYSERR;
	return isempty(q) ? EMPTY : getitem(lastid(q));
}

pid32 dequeue(qid16 q)
{
	return getfirst(q);
}

qid16 queue_holding(pid32 pid)
{
	int32 entry = pid;

	if (!is_queued(pid))
		return EMPTY;
	while (entry < NPROC)
		entry = queuetab[entry].qprev;
	return (qid16)entry;
}

void queues_init(void)
{
	for (pid32 pid = 0; pid < NPROC; pid++)
		queuetab[pid].qnext = queuetab[pid].qprev = EMPTY;
	readylist = newqueue();
	sleepq = newqueue();
}
