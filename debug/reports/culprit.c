/* Kills the process that has caused a fault. */
#include <core/scheduler.h>
#include <debug/reports.h>

static PER_CPU uint32 condemned; /* the serial of the latest process to be killed for a fault */

void end_faulted_process(void)
{
	struct procent *entry = &proctab[currpid];

	condemned = entry->serial;
	/* If it was about to block, any rescheduling in the clean-up would be a second fault. */
	if (entry->prstate != PR_CURR && entry->prstate != PR_FREE) {
		stop_waiting_in_queue(currpid);
		entry->prstate = PR_CURR;
	}
	kill(currpid);
	panic("a killed process went on running");
}

bool is_being_killed(pid32 pid)
{
	return !is_null_process(pid) && proctab[pid].serial == condemned;
}
