/* Counting semaphores.
 *
 * A count of -n means that n processes wait in squeue, oldest first; any other
 * count means that the queue is empty. It holds whenever interrupts are enabled.
 */
#include <core/scheduler.h>
#include <limits.h>
#include <xinu.h>

struct sentry semtab[NSEM];
uint32 last_taker[NSEM];
static sid32 latest_sem;

syscall wait(sid32 sem)
{
	intmask mask = disable();
	struct sentry *entry = semaphore_in_use(sem);

	if (entry != NULL) {
		announce(EVENT_WAIT, sem, 0);
		if (--entry->scount < 0) {
			proctab[currpid].prstate = PR_WAIT;
			proctab[currpid].prsem = sem;
			link_at_tail(currpid, entry->squeue);
			resched();
		} else {
			last_taker[sem] = proctab[currpid].serial;
		}
	}
	restore(mask);
	return entry != NULL ? OK : SYSERR;
}

syscall signal(sid32 sem)
{
	intmask mask = disable();
	struct sentry *entry = semaphore_in_use(sem);
	bool8 valid = entry != NULL && entry->scount < INT_MAX;

	if (valid) {
		announce(EVENT_SIGNAL, sem, 1);
		if (++entry->scount <= 0) {
			pid32 oldest = unlink_process(firstid(entry->squeue));

			last_taker[sem] = proctab[oldest].serial;
			ready(oldest);
		} else {
			last_taker[sem] = 0;
		}
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall signaln(sid32 sem, int32 count)
{
	intmask mask = disable();
	struct sentry *entry = semaphore_in_use(sem);
	bool8 valid = entry != NULL && count > 0 && entry->scount <= INT_MAX - count;

	if (valid) {
		resched_cntl(DEFER_START);
		for (; count > 0 && entry->scount < 0; count--)
			signal(sem);
		/* No process waits for the remaining units. */
		if (count > 0) {
			announce(EVENT_SIGNAL, sem, count);
			last_taker[sem] = 0;
		}
		entry->scount += count;
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall semcount(sid32 sem)
{
	intmask mask = disable();
	struct sentry *entry = semaphore_in_use(sem);
	syscall count = entry != NULL ? entry->scount : SYSERR;

	restore(mask);
	return count;
}

static void set_entry(sid32 sem, byte state, int32 count)
{
	semtab[sem].sstate = state;
	semtab[sem].scount = count;
	last_taker[sem] = 0;
	announce(EVENT_RESET, sem, count);
}

sid32 semcreate(int32 count)
{
	intmask mask = disable();
	sid32 sem = SYSERR;

	for (int32 tried = 0; count >= 0 && sem == SYSERR && tried < NSEM; tried++) {
		latest_sem = latest_sem % (NSEM - 1) + 1; /* never UNSET_SEMAPHORE */
		if (semtab[latest_sem].sstate == S_FREE) {
			sem = latest_sem;
			set_entry(sem, S_USED, count);
		}
	}
	restore(mask);
	return sem;
}

static syscall release_all(sid32 sem, byte state, int32 count)
{
	intmask mask = disable();
	struct sentry *entry = count >= 0 ? semaphore_in_use(sem) : NULL;

	if (entry != NULL) {
		for (pid32 pid = 0; pid < NPROC; pid++) {
			if (proctab[pid].claim == sem)
				proctab[pid].claim = UNSET_SEMAPHORE;
		}
		set_entry(sem, state, count);
		resched_cntl(DEFER_START);
		while (nonempty(entry->squeue))
			ready(dequeue(entry->squeue));
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return entry != NULL ? OK : SYSERR;
}

syscall semreset(sid32 sem, int32 count)
{
	return release_all(sem, S_USED, count);
}

syscall semdelete(sid32 sem)
{
	return release_all(sem, S_FREE, 0);
}

bool8 claim_unit(sid32 sem)
{
	struct procent *self = &proctab[currpid];
	bool8 granted;

	self->claim = sem;
	granted = wait(sem) == OK && self->claim == sem;
	self->claim = UNSET_SEMAPHORE;
	return granted;
}

void semaphores_init(void)
{
	for (sid32 sem = 0; sem < NSEM; sem++)
		semtab[sem].squeue = newqueue();
	set_entry(UNSET_SEMAPHORE, S_USED, 0);
}
