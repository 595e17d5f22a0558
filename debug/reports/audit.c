/* Checks the invariants that the core's files state in their opening comments. */
#include <core/changes.h>
#include <core/stack.h>
#include <core/switching.h>
#include <inspect.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sync/waiting.h>

static char breach[120];
static qid16 queue_of[NPROC]; /* where each process was found; 0 for nowhere */

/* Records only the first invariant that is broken. Returns the condition. */
static __attribute__((format(printf, 2, 3))) bool expect(bool condition, const char *format, ...)
{
	va_list args;

	if (condition || breach[0] != '\0')
		return condition;
	va_start(args, format);
	vsnprintf(breach, sizeof breach, format, args);
	va_end(args);
	return false;
}

/* Returns the queue's length. */
static int32 audit_links(qid16 q)
{
	int32 length = 0, previous = queuehead(q), next;

	for (; (next = queuetab[previous].qnext) != queuetail(q); previous = next, length++) {
		if (!expect(next >= 0 && next < NPROC && queuetab[next].qprev == previous,
			    "queue %d has a broken link after entry %d", q, previous) ||
		    !expect(queue_of[next] == 0, "process %d is queued twice", next))
			return length;
		queue_of[next] = q;
	}
	expect(lastid(q) == previous, "the tail of queue %d does not point at its last entry", q);
	return length;
}

static void audit_queues(void)
{
	memset(queue_of, 0, sizeof queue_of);
	audit_links(readylist);
	audit_links(sleepq);
	for (sid32 sem = 0; sem < NSEM; sem++) {
		int32 waiting = audit_links(semtab[sem].squeue), count = semtab[sem].scount;

		expect(waiting == (semtab[sem].sstate == S_USED && count < 0 ? -count : 0),
		       "semaphore %d has count %d, but %d processes wait", sem, count, waiting);
	}
}

static qid16 proper_queue(const struct procent *entry)
{
	if (entry->prstate == PR_READY)
		return readylist;
	if (entry->prstate == PR_SLEEP || entry->prstate == PR_RECTIM)
		return sleepq;
	return entry->prstate == PR_WAIT && !isbadsem(entry->prsem) ? semtab[entry->prsem].squeue
								    : 0;
}

static bool is_properly_queued(pid32 pid)
{
	if (is_added_state(proctab[pid].prstate))
		return queue_of[pid] != readylist;
	/* A student's scheduler may keep ready processes in lists of its own, of any kind. */
	if (proctab[pid].prstate == PR_READY && queue_of[pid] == 0)
		return is_queued(pid) || changed_scheduler() != NULL;
	return queue_of[pid] == proper_queue(&proctab[pid]);
}

static bool is_running(pid32 pid)
{
	return !isbadpid(pid) && running_on(cpu_of(pid)) == pid;
}

static void audit_processes(void)
{
	int32 live = 0;

	for (pid32 pid = 0; pid < NPROC; pid++) {
		const struct procent *entry = &proctab[pid];

		expect(is_properly_queued(pid),
		       "process %d is in state %s, but not on that state's queue alone", pid,
		       state_name(entry->prstate));
		expect((entry->prstate == PR_CURR) == is_running(pid),
		       "process %d is in state %s, and is %s processor's currpid", pid,
		       state_name(entry->prstate), is_running(pid) ? "a" : "no");
		if (entry->prstate == PR_FREE)
			continue;
		live++;
		expect(pid == NULLPROC || *(uint32 *)entry->prstkbase == STACKMAGIC,
		       "the top of process %d's stack is overwritten", pid);
	}
	expect(live == prcount, "prcount is %d, but %d processes exist", prcount, live);
}

static void audit_ready_order(void)
{
	bool keys_may_age = changed_file_in("system/clock.c") != NULL;

	if (changed_scheduler() != NULL)
		return;
	for_each_queued(pid, readylist) {
		expect(queuetab[pid].qkey >= queuetab[queuetab[pid].qnext].qkey,
		       "process %d is out of order on the ready list", pid);
		keys_may_age |= queuetab[pid].qkey != proctab[pid].prprio;
	}
	expect(Defer.ndefers > 0 || choose_next != choose_by_priority || keys_may_age ||
		       firstkey(readylist) <= proctab[currpid].prprio,
	       "process %d is ready and outranks the running one", firstid(readylist));
}

static void audit_sleepers(void)
{
	for_each_queued(pid, sleepq) {
		expect(queuetab[pid].qkey >= (pid == firstid(sleepq)),
		       "process %d has a delta of %d on the sleep list", pid, queuetab[pid].qkey);
	}
}

static void audit_waiters(void)
{
	for (pid32 pid = 0; pid < NPROC; pid++) {
		const struct waiter *own = &waiters[pid];
		bool queued = intact_awaited(pid) != NULL;

		expect(queued || own->object == NULL,
		       "process %d waits for a lock that is overwritten or gone", pid);
		expect(queued == (proctab[pid].prstate == PR_ON_WAITABLE),
		       "process %d is in state %s, and %s on a lock's queue", pid,
		       state_name(proctab[pid].prstate), queued ? "is" : "is not");
		expect(own->held_count > 0 ? proctab[pid].prstate != PR_FREE
					   : proctab[pid].own_priority == 0,
		       "process %d has a lock or an inherited priority that it should not", pid);
	}
}

static void audit_memory(void)
{
	uint32 total = 0, floor = (uint32)minheap, stacks = 0;

	for (const struct memblk *block = memlist.mnext; block != NULL; block = block->mnext) {
		uint32 start = (uint32)block;

		if (!expect(start >= floor && is_readable(block) && block->mlength != 0 &&
				    block->mlength - 1 <= (uint32)maxheap - start,
			    "the free list is broken at %p", block))
			return;
		floor = start + block->mlength + 1;
		total += block->mlength;
		for_each_process(pid)
			expect((uint32)proctab[pid].prstkbase - start >= block->mlength,
			       "the stack of process %d is on the free list", pid);
	}
	expect(total == memlist.mlength, "the free blocks add up to %u bytes, but memlist says %u",
	       total, memlist.mlength);
	for_each_process(pid)
		stacks += pid != NULLPROC ? stack_footprint(&proctab[pid]) : 0;
	expect(total + stacks <= heap_size, "free memory and stacks add up to more than the heap");
}

const char *audit(void)
{
	static void (*const parts[])(void) = { audit_queues,   audit_processes, audit_ready_order,
					       audit_sleepers, audit_waiters,	audit_memory };
	intmask mask = disable();

	/* Each part relies on what the ones before it have checked. */
	breach[0] = '\0';
	for (uint32 i = 0; i < sizeof parts / sizeof parts[0] && breach[0] == '\0'; i++)
		parts[i]();
	restore(mask);
	return breach[0] != '\0' ? breach : NULL;
}
