/* Priorities. Only the null process has priority 0, so it runs only when no other process can. */
#include <core/scheduler.h>
#include <xinu.h>

syscall getprio(pid32 pid)
{
	intmask mask = disable();
	syscall priority = isbadpid(pid) ? SYSERR : proctab[pid].prprio;

	restore(mask);
	return priority;
}

void change_priority(pid32 pid, pri16 priority)
{
	proctab[pid].prprio = priority;
	if (proctab[pid].prstate == PR_READY) {
		getitem(pid);
		insert(pid, readylist, priority);
	}
}

pri16 chprio(pid32 pid, pri16 priority)
{
	intmask mask = disable();
	pri16 former = SYSERR;

	if (!isbadpid(pid) && !is_null_process(pid) && priority >= 1) {
		former = proctab[pid].own_priority ?: proctab[pid].prprio;
		change_priority(pid, priority);
		announce(EVENT_CHPRIO, pid, priority);
		resched();
	}
	restore(mask);
	return former;
}
