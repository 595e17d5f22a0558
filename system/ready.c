/* The ready list, and the choice of the next process.
 *
 * The list holds exactly the processes in PR_READY, highest priority first, equals in order of
 * arrival. Unless rescheduling is deferred, none of them outranks the running process.
 */
#include <clock.h>
#include <core/scheduler.h>
#include <fault.h>

#define HINTS 64

const qid16 readylist = READY_QUEUE;
int32 preempt = QUANTUM;

/* The latest arrival with each key. While it is still on the list, the next one belongs right
 * behind it, which saves walking past all its equals. */
static pid32 latest_arrival[HINTS];

static inline void make_ready(pid32 pid)
{
	int32 key = proctab[pid].prprio;
	int32 previous = latest_arrival[(uint32)key % HINTS];

	if (proctab[previous].prstate != PR_READY || queuetab[previous].qkey != key)
		previous = queuehead(readylist);
	while (queuetab[queuetab[previous].qnext].qkey >= key)
		previous = queuetab[previous].qnext;
	link_between(pid, previous, queuetab[previous].qnext);
	queuetab[pid].qkey = key;
	proctab[pid].prstate = PR_READY;
	latest_arrival[(uint32)key % HINTS] = pid;
}

/* The two arguments of ctxsw. A struct of two words comes back in eax and edx. */
struct handover {
	char **old_sp, **new_sp;
};

/* Called by resched. Makes the chosen process current in every way but the registers. */
struct handover choose_next(void)
{
	pid32 old = currpid;

	if (proctab[old].prstate == PR_CURR) {
		if (proctab[old].prprio > firstkey(readylist))
			return (struct handover){ NULL, NULL };
		make_ready(old);
	}
	currpid = unlink_process(firstid(readylist));
	proctab[currpid].prstate = PR_CURR;
	announce(EVENT_SWITCH, old, currpid);
	preempt = QUANTUM;
	return (struct handover){ &proctab[old].prstkptr, &proctab[currpid].prstkptr };
}

void wake(pid32 pid)
{
	announce(EVENT_WAKE, pid, 0);
	make_ready(pid);
}

void block(uint16 state)
{
	proctab[currpid].prstate = state;
	if (currpid == NULLPROC && Defer.ndefers == 0)
		fault("blocking in the null process", "It must always be able to run.",
		      "tried to block");
	announce(EVENT_BLOCK, currpid, state);
	resched();
}

status ready(pid32 pid)
{
	intmask mask = disable();
	bool8 valid = !isbadpid(pid) && pid != currpid && queuetab[pid].qnext == EMPTY &&
		      proctab[pid].prstate <= PR_RECTIM;

	if (valid) {
		wake(pid);
		resched();
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall yield(void)
{
	intmask mask = disable();

	resched();
	restore(mask);
	return OK;
}

void set_priority(pid32 pid, pri16 priority)
{
	proctab[pid].prprio = priority;
	if (proctab[pid].prstate == PR_READY) {
		proctab[unlink_process(pid)].prstate = PR_SUSP; /* so that it is not its own hint */
		make_ready(pid);
	}
}
