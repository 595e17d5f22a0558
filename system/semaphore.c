/* Counting semaphores.
 *
 * A count of -n means that n processes wait in squeue, oldest first; any other
 * count means that the queue is empty. It holds whenever interrupts are enabled.
 */
#include <core/scheduler.h>
#include <limits.h>
#include <semaphore.h>

struct sentry semtab[NSEM];
static sid32 latest_sem = NSEM - 1;

static inline struct sentry *semaphore_in_use(sid32 sem)
{
	return isbadsem(sem) || semtab[sem].sstate == S_FREE ? NULL : &semtab[sem];
}

syscall wait(sid32 sem)
{
	intmask mask = disable();
	struct sentry *entry = semaphore_in_use(sem);

	if (entry != NULL) {
		entry->scount--;
		announce(EVENT_WAIT, sem, entry->scount);
		if (entry->scount < 0) {
			proctab[currpid].prsem = sem;
			block_on(entry->squeue, PR_WAIT);
		} else {
			entry->last_taker = currpid;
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
		entry->scount++;
		announce(EVENT_SIGNAL, sem, entry->scount);
		if (entry->scount <= 0) {
			entry->last_taker = unlink_process(firstid(entry->squeue));
			wake(entry->last_taker);
			resched();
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
		for (; count > 1 && entry->scount < 0; count--)
			signal(sem);
		/* Nobody waits for the units before the last. */
		entry->scount += count - 1;
		signal(sem);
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

static void start_afresh(sid32 sem, byte state, int32 count)
{
	semtab[sem].sstate = state;
	semtab[sem].scount = count;
	semtab[sem].last_taker = EMPTY;
	announce(EVENT_RESET, sem, count);
}

sid32 semcreate(int32 count)
{
	intmask mask = disable();
	sid32 sem = SYSERR;

	for (int32 tried = 0; count >= 0 && sem == SYSERR && tried < NSEM; tried++) {
		latest_sem = (latest_sem + 1) % NSEM;
		if (semtab[latest_sem].sstate == S_FREE) {
			sem = latest_sem;
			start_afresh(sem, S_USED, count);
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
		bool8 anyone = nonempty(entry->squeue);

		for (pid32 pid = 0; pid < NPROC; pid++) {
			if (proctab[pid].claim == sem)
				proctab[pid].claim = EMPTY;
		}
		start_afresh(sem, state, count);
		while (nonempty(entry->squeue))
			wake(dequeue(entry->squeue));
		if (anyone)
			resched();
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
	self->claim = EMPTY;
	return granted;
}

void semaphores_init(void)
{
	for (sid32 sem = 0; sem < NSEM; sem++)
		semtab[sem].squeue = newqueue();
}
