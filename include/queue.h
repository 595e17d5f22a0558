/* Queues of processes, all in one table. */
#pragma once

#include <kernel.h>

/* An entry for each process. Then a head and a tail for the ready list, for the sleep list, for
 * each semaphore, and for the queues that newqueue() hands out: two for each process, and 32 more.
 */
#define NQENT (NPROC + 2 * (2 + NSEM + 2 * NPROC + 32))

#define EMPTY (-1)
#define MAXKEY 0x7FFFFFFF
#define MINKEY (-MAXKEY - 1)

struct qentry {
	int32 qkey;
	qid16 qnext;
	qid16 qprev;
};

extern struct qentry queuetab[NQENT];

#define queuehead(q) (q)
#define queuetail(q) ((q) + 1)
#define firstid(q) (queuetab[queuehead(q)].qnext)
#define lastid(q) (queuetab[queuetail(q)].qprev)
#define isempty(q) (firstid(q) >= NPROC)
#define nonempty(q) (firstid(q) < NPROC)
#define firstkey(q) (queuetab[firstid(q)].qkey)
#define lastkey(q) (queuetab[lastid(q)].qkey)
#define isbadqid(q) ((int32)(q) < NPROC || (int32)(q) >= NQENT - 1)

/* Call all of these with interrupts masked. A process can be on one queue at a time:
 * adding it to a second gives SYSERR, as does a bad id. */
qid16 newqueue(void);
pid32 enqueue(pid32 pid, qid16 q);

/* Keeps q in descending order of key. The process goes behind those with an equal key. */
status insert(pid32 pid, qid16 q, int32 key);

/* Keeps q a delta list: each key is the distance from the entry before. */
status insertd(pid32 pid, qid16 q, int32 key);

/* These three return EMPTY for an empty queue. */
pid32 dequeue(qid16 q);
pid32 getfirst(qid16 q);
pid32 getlast(qid16 q);

/* Takes pid off whichever queue it is on. */
pid32 getitem(pid32 pid);
