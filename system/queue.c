/* Doubly linked queues of processes.
 *
 * Entries 0 to NPROC - 1 belong to the processes. Each queue has a head, whose key is MAXKEY, and
 * a tail, whose key is MINKEY, so that a search by key needs no test for the end.
 */
#include <core/links.h>
#include <process.h>

_Static_assert(NQENT <= 32767, "NPROC and NSEM are too large for a qid16 to index queuetab");

struct qentry queuetab[NQENT];
static qid16 next_queue = NPROC;

static bool8 is_queue(qid16 q)
{
	return q >= NPROC && q < next_queue && (q - NPROC) % 2 == 0;
}

static bool8 may_join(pid32 pid, qid16 q)
{
	return is_queue(q) && !isbadpid(pid) && queuetab[pid].qnext == EMPTY;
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
	link_between(pid, lastid(q), queuetail(q));
	return pid;
}

status insert(pid32 pid, qid16 q, int32 key)
{
	int32 next;

	if (!may_join(pid, q))
		return SYSERR;
	next = firstid(q);
	while (next < NPROC && queuetab[next].qkey >= key)
		next = queuetab[next].qnext;
	queuetab[pid].qkey = key;
	link_between(pid, queuetab[next].qprev, next);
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
	return isbadpid(pid) || queuetab[pid].qnext == EMPTY ? SYSERR : unlink_process(pid);
}

pid32 getfirst(qid16 q)
{
	if (!is_queue(q))
		return SYSERR;
	return isempty(q) ? EMPTY : unlink_process(firstid(q));
}

pid32 getlast(qid16 q)
{
	if (!is_queue(q))
		return SYSERR;
	return isempty(q) ? EMPTY : unlink_process(lastid(q));
}

pid32 dequeue(qid16 q)
{
	return getfirst(q);
}

void queues_init(void)
{
	for (pid32 pid = 0; pid < NPROC; pid++)
		queuetab[pid].qnext = EMPTY;
	newqueue(); /* READY_QUEUE */
	newqueue(); /* SLEEP_QUEUE */
}
