/* Suspension: a process that is on no queue, and runs only when someone resumes it. */
#include <core/scheduler.h>

pri16 resume(pid32 pid)
{
	intmask mask = disable();
	pri16 priority = SYSERR;

	if (!isbadpid(pid) && proctab[pid].prstate == PR_SUSP && queuetab[pid].qnext == EMPTY) {
		/* Read now: by the time resched returns, the process may be gone. */
		priority = proctab[pid].prprio;
		wake(pid);
		resched();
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
		block(PR_SUSP);
		priority = proctab[pid].prprio;
	} else if (proctab[pid].prstate == PR_READY) {
		proctab[unlink_process(pid)].prstate = PR_SUSP;
		announce(EVENT_BLOCK, pid, PR_SUSP);
		priority = proctab[pid].prprio;
	}
	restore(mask);
	return priority;
}
