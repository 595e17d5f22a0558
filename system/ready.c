/* The ready list, and the choice of the next process.
 *
 * The list holds exactly the processes in PR_READY, highest priority first, equals in order of
 * arrival. A policy may choose from the middle of it, but leaves its order alone.
 */
#include <core/choice.h>
#include <fault.h>
#include <interrupts.h>

const qid16 readylist = READY_QUEUE;
PER_CPU int32 preempt = QUANTUM;
struct handover (*choose_next)(void) = choose_by_priority;

pid32 latest_arrival[ARRIVAL_HINTS];

static inline void make_ready(pid32 pid)
{
	int32 key = proctab[pid].prprio;
	pid32 *hint = arrival_hint(key);
	int32 previous = *hint;

	if (proctab[previous].prstate != PR_READY || queuetab[previous].qkey != key) {
		previous = queuehead(readylist);
		while (queuetab[queuetab[previous].qnext].qkey >= key)
			previous = queuetab[previous].qnext;
	}
	*hint = pid;
	queuetab[pid].qkey = key;
	proctab[pid].prstate = PR_READY;
	link_between(pid, previous, queuetab[previous].qnext);
}

inline void give_way(void)
{
	if (preempt == YIELDED)
		proctab[currpid].usage.voluntary++;
	else
		proctab[currpid].usage.involuntary++;
	make_ready(currpid);
}

struct handover choose_by_priority(void)
{
	if (proctab[currpid].prstate == PR_CURR) {
		if (proctab[currpid].prprio > firstkey(readylist)) {
			if (preempt <= 0)
				preempt = QUANTUM;
			return (struct handover){ NULL, NULL };
		}
		give_way();
	}
	return hand_over_to(firstid(readylist), QUANTUM);
}

void wake(pid32 pid)
{
	announce(EVENT_WAKE, pid, 0);
	make_ready(pid);
}

status ready(pid32 pid)
{
	intmask mask = disable();
	bool8 valid = !isbadpid(pid) && proctab[pid].prstate != PR_CURR &&
		      queuetab[pid].qnext == EMPTY && proctab[pid].prstate <= PR_RECTIM;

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

	preempt = YIELDED;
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

void null_process_blocked(void)
{
	/* If it was a handler that blocked, resched will say so. */
	if (!in_interrupt_handler)
		fault("blocking in the null process", "It must always be able to run.",
		      "tried to block");
}
