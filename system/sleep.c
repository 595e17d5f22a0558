/* Sleeping.
 *
 * sleepq is a delta list: a key is the number of ticks between that sleeper and the one before,
 * so a tick changes the first key only.
 */
#include <clock.h>
#include <core/scheduler.h>
#include <limits.h>

const qid16 sleepq = SLEEP_QUEUE;

void set_alarm(int32 milliseconds)
{
	insertd(currpid, sleepq, milliseconds);
}

void cancel_alarm(pid32 pid)
{
	pid32 next = queuetab[pid].qnext;

	if (next < NPROC)
		queuetab[next].qkey += queuetab[pid].qkey;
	unlink_process(pid);
}

/* Called at each tick. */
void wake_sleepers(void)
{
	if (isempty(sleepq) || --firstkey(sleepq) > 0)
		return;
	while (nonempty(sleepq) && firstkey(sleepq) <= 0) {
		pid32 pid = firstid(sleepq);

		unlink_process(pid);
		wake(pid);
	}
	resched();
}

syscall sleepms(int32 milliseconds)
{
	intmask mask;

	if (milliseconds <= 0)
		return milliseconds == 0 ? yield() : SYSERR;
	mask = disable();
	set_alarm(milliseconds);
	block(PR_SLEEP);
	restore(mask);
	return OK;
}

syscall sleep(int32 seconds)
{
	return seconds < 0 || seconds > INT_MAX / 1000 ? SYSERR : sleepms(1000 * seconds);
}

syscall unsleep(pid32 pid)
{
	intmask mask = disable();
	bool8 asleep = !isbadpid(pid) &&
		       (proctab[pid].prstate == PR_SLEEP || proctab[pid].prstate == PR_RECTIM);

	if (asleep) {
		cancel_alarm(pid);
		proctab[pid].prstate = PR_SUSP;
		announce(EVENT_BLOCK, pid, PR_SUSP);
	}
	restore(mask);
	return asleep ? OK : SYSERR;
}
