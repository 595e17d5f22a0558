/* The scheduler: the ready process with the highest priority runs, and equals take turns.
 *
 * resched (resched.S) calls it with interrupts masked, and switches if currpid has changed.
 * The ready list holds the processes in PR_READY, highest key first. The null process is always
 * running or ready, so there is always a process to choose.
 */
#include <core/scheduler.h>
#include <xinu.h>

/* What resched calls. --policy and --cpus put another function here. */
void (*choose_next)(void) = choose_by_priority;

void choose_by_priority(void)
{
	struct procent *running = &proctab[currpid];

	if (running->prstate == PR_CURR) {
		if (running->prprio > firstkey(readylist))
			return;
		running->prstate = PR_READY;
		link_by_key(currpid, readylist, running->prprio);
	} else if (currpid == NULLPROC) {
		refuse_to_block();
	}
	currpid = unlink_process(firstid(readylist));
	proctab[currpid].prstate = PR_CURR;
	preempt = QUANTUM;
}
