/* Timed waits and wake policies. They are built around wait and signal, which stay as the textbook
 * has them. */
#include <random.h>
#include <semaphore.h>
#include <semaphore_extras.h>
#include <sync/waiting.h>

static byte policies[NSEM];
static uint32 random_state;

syscall semtrywait(sid32 sem)
{
	return semtimedwait(sem, 0);
}

syscall semtimedwait(sid32 sem, int32 milliseconds)
{
	intmask mask = disable();
	syscall result = TIMEOUT;

	if (semaphore_in_use(sem) == NULL || milliseconds < 0) {
		result = SYSERR;
	} else if (semtab[sem].scount > 0) {
		announce(EVENT_WAIT, sem, 1);
		semtab[sem].scount--;
		last_taker[sem] = proctab[currpid].serial;
		result = OK;
	} else if (milliseconds > 0) {
		set_time_limit(milliseconds);
		wait(sem);
		set_time_limit(FOREVER);
		result = waiters[currpid].result == TIMEOUT ? TIMEOUT : OK;
		waiters[currpid].result = 0;
	}
	restore(mask);
	return result;
}

static int32 draw_place(int32 count)
{
	return (int32)random_below(&random_state, count);
}

int32 (*choose_random_waiter)(int32 count) = draw_place;

static pid32 chosen_waiter(sid32 sem)
{
	pid32 chosen = firstid(semtab[sem].squeue);

	if (policies[sem] == WAKE_RANDOM) {
		for (int32 skip = choose_random_waiter(-semtab[sem].scount); skip > 0; skip--)
			chosen = queuetab[chosen].qnext;
		return chosen;
	}
	for_each_queued(pid, semtab[sem].squeue) {
		if (proctab[pid].prprio > proctab[chosen].prprio)
			chosen = pid;
	}
	return chosen;
}

/* signal wakes the first waiter, so the chosen waiter is moved to the front just before that. */
static void apply_policy(enum event event, sid32 sem, int32 unused)
{
	qid16 q = semtab[sem].squeue;

	if (semaphore_in_use(sem) == NULL) {
		policies[sem] = WAKE_FIFO;
	} else if (event == EVENT_SIGNAL && policies[sem] != WAKE_FIFO && nonempty(q)) {
		pid32 chosen = unlink_process(chosen_waiter(sem));

		link_between(chosen, queuehead(q), firstid(q));
	}
}

syscall sempolicy(sid32 sem, enum wake_policy policy)
{
	static struct listener listener = { .events = EVENT_SIGNAL | EVENT_RESET,
					    .hear = apply_policy };
	intmask mask = disable();
	bool valid = semaphore_in_use(sem) != NULL && (uint32)policy <= WAKE_RANDOM;

	if (valid) {
		policies[sem] = policy;
		listener_add(&listener);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}
