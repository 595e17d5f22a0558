/* Kills the process that has caused a fault. */
#include <core/scheduler.h>
#include <debug/reports.h>

void end_faulted_process(void)
{
	struct procent *entry = &proctab[currpid];

	/* If the process was about to block, undo that. Otherwise a resched inside kill would be a
	 * second fault. */
	if (entry->prstate != PR_CURR && entry->prstate != PR_FREE) {
		stop_waiting_in_queue(currpid);
		entry->prstate = PR_CURR;
	}
	kill(currpid);
	panic("a killed process went on running");
}
