/* Sleeping.
 *
 * sleepq is a delta list: a key is the number of ticks between that sleeper and the one before,
 * so a tick changes the first key only. The clock's handler (clock.c) wakes the sleepers.
 */
#include <core/scheduler.h>
#include <limits.h>
#include <xinu.h>

qid16 sleepq;

syscall sleepms(int32 milliseconds)
{
	intmask mask;

	if (milliseconds < 0)
		return SYSERR;
	if (milliseconds == 0)
		return yield();
	mask = disable();
	insertd(currpid, sleepq, milliseconds);
	proctab[currpid].prstate = PR_SLEEP;
	resched();
	restore(mask);
	return OK;
}

syscall sleep(int32 seconds)
{
	return seconds < 0 || seconds > INT_MAX / 1000 ? SYSERR : sleepms(1000 * seconds);
}

void leave_sleep_list(pid32 pid)
{
	pid32 next = queuetab[pid].qnext;

	/* The next sleeper's time was counted from this one's. */
	if (next < NPROC)
		queuetab[next].qkey += queuetab[pid].qkey;
	getitem(pid);
}

syscall unsleep(pid32 pid)
{
	intmask mask = disable();
	bool8 asleep = !isbadpid(pid) && queue_holding(pid) == sleepq;

	if (asleep) {
		leave_sleep_list(pid);
		proctab[pid].prstate = PR_SUSP;
		announce(EVENT_BLOCK, pid, PR_SUSP);
	}
	restore(mask);
	return asleep ? OK : SYSERR;
}
