/* Becoming ready, and ceasing to be. */
#include <core/choice.h>
#include <fault.h>
#include <interrupts.h>

const qid16 readylist = READY_QUEUE;
pid32 latest_arrival[ARRIVAL_HINTS];
PER_CPU int32 preempt = QUANTUM;

static OUT_OF_LINE void join_behind_equals(pid32 pid, int32 priority)
{
	join_ready_list(pid, priority);
	proctab[pid].prstate = PR_READY;
}

IN_REGISTERS void wake(pid32 pid)
{
	int32 priority;

	announce(EVENT_WAKE, pid, 0);
	priority = proctab[pid].prprio;
	if (priority <= firstkey(readylist)) {
		join_behind_equals(pid, priority);
		return;
	}
	queuetab[pid].qkey = priority;
	link_between(pid, queuehead(readylist), firstid(readylist));
	proctab[pid].prstate = PR_READY;
}

KEEPS_REGISTERS void null_process_blocked(void)
{
	/* If it was a handler that blocked, resched will say so. */
	if (!in_interrupt_handler)
		fault("blocking in the null process", "It must always be able to run.",
		      "tried to block");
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
		proctab[pid].prstate = PR_SUSP; /* so that it is not its own hint */
		join_behind_equals(unlink_process(pid), priority);
	}
}
