/* Making a process ready. Every wake-up in the kernel goes through ready(). */
#include <core/scheduler.h>
#include <xinu.h>

qid16 readylist;

status ready(pid32 pid)
{
	intmask mask = disable();
	bool8 valid = !isbadpid(pid) && proctab[pid].prstate != PR_CURR &&
		      proctab[pid].prstate != PR_ON_WAITABLE && !is_queued(pid);

	if (valid) {
		announce(EVENT_WAKE, pid, 0);
		proctab[pid].prstate = PR_READY;
		link_by_key(pid, readylist, proctab[pid].prprio);
		resched();
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall yield(void)
{
	intmask mask = disable();

	resched();
	restore(mask);
	return OK;
}
