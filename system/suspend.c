/* Suspension: a process that is on no queue, and runs only when another process resumes it. */
#include <core/scheduler.h>
#include <xinu.h>

pri16 resume(pid32 pid)
{
	intmask mask = disable();
	pri16 priority = SYSERR;

	if (!isbadpid(pid) && proctab[pid].prstate == PR_SUSP) {
		/* Read it now: by the time that ready returns, the process may have ended. */
		priority = proctab[pid].prprio;
		if (ready(pid) == SYSERR)
			priority = SYSERR;
	}
	restore(mask);
	return priority;
}

syscall suspend(pid32 pid)
{
	intmask mask = disable();
	syscall priority = SYSERR;

	preempt_elsewhere(pid);
	if (isbadpid(pid) || is_null_process(pid)) {
		/* Refused. */
	} else if (pid == currpid) {
		proctab[pid].prstate = PR_SUSP;
		resched();
		priority = proctab[pid].prprio;
	} else if (proctab[pid].prstate == PR_READY) {
		getitem(pid);
		proctab[pid].prstate = PR_SUSP;
		announce(EVENT_BLOCK, pid, PR_SUSP);
		priority = proctab[pid].prprio;
	}
	restore(mask);
	return priority;
}
