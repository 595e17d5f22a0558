/* How resched comes to know who runs next, and the steps that every way of choosing is made of. */
#pragma once

#include <clock.h>
#include <core/ready_list.h>
#include <core/scheduler.h>

/* The two arguments of ctxsw; equal for no switch. Two words are returned in eax and edx. */
struct handover {
	char **old_sp, **new_sp;
};

/* resched calls this: choose_by_priority, unless a policy has put its own here. */
extern struct handover (*choose_next)(void);
struct handover choose_by_priority(void);

/* yield() leaves this in preempt. Anything else below 1 means that the quantum has run out. */
#define YIELDED MINKEY

/* For a turn that only the process itself can end. */
#define ENDLESS_QUANTUM MAXKEY

/* The running process keeps the processor. */
static inline struct handover carry_on(void)
{
	if (preempt <= 0)
		preempt = QUANTUM;
	return (struct handover){ NULL, NULL };
}

/* Puts the running process back on the ready list. */
static inline void give_way(struct procent *running)
{
	if (preempt != YIELDED)
		running->usage.involuntary++;
	else
		running->usage.voluntary++;
	join_ready_list(currpid, running->prprio);
	running->prstate = PR_READY;
}

/* Makes a ready process current, in every way but the registers. */
static inline struct handover hand_over(struct procent *running, pid32 new, int32 quantum)
{
	struct procent *chosen = &proctab[new];

	chosen->prstate = PR_CURR;
	unlink_process(new);
	announce(EVENT_SWITCH, currpid, new);
	currpid = new;
	preempt = quantum;
	return (struct handover){ &running->prstkptr, &chosen->prstkptr };
}
