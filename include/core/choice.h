/* How resched comes to know who runs next. */
#pragma once

#include <clock.h>
#include <core/scheduler.h>

/* The two arguments of ctxsw; equal for no switch. A struct of two words is returned in eax, edx.
 */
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

/* The latest arrival on the ready list with that priority. While it is still there, the next one
 * belongs right behind it, which saves walking past all its equals. */
#define ARRIVAL_HINTS 64
extern pid32 latest_arrival[ARRIVAL_HINTS];

static inline pid32 *arrival_hint(int32 priority)
{
	return &latest_arrival[(uint32)priority % ARRIVAL_HINTS];
}

/* Puts the running process back on the ready list. */
void give_way(void);

/* Makes a ready process current, in every way but the registers. */
static inline struct handover hand_over_to(pid32 new, int32 quantum)
{
	pid32 old = currpid;

	currpid = unlink_process(new);
	proctab[new].prstate = PR_CURR;
	announce(EVENT_SWITCH, old, new);
	preempt = quantum;
	return (struct handover){ &proctab[old].prstkptr, &proctab[new].prstkptr };
}
