/* The textbook's choice: the highest priority runs, and equals take turns.
 *
 * resched saves every register, so this file is compiled to save none (see config/build.mk).
 * Nothing but resched may call it.
 */
#include <core/choice.h>

struct handover (*choose_next)(void) = choose_by_priority;

struct handover choose_by_priority(void)
{
	struct procent *running = &proctab[currpid];

	if (running->prstate == PR_CURR) {
		if (running->prprio > firstkey(READY_QUEUE))
			return carry_on();
		give_way(running);
	}
	return hand_over(running, firstid(READY_QUEUE), QUANTUM);
}
