/* Futures.
 *
 * Only an empty future has waiters. A woken process never looks at the future again, because it may
 * have been deleted and created anew by then. Its answer is left in `answers`.
 */
#include <future.h>
#include <xinu.h>

#define WORKER_STACK 8192

static struct future {
	enum {
		UNUSED,
		PENDING,
		FULL
	} state;
	int32 value;
	qid16 waiters;
	pid32 worker; /* the process of future_run, or EMPTY */
} futures[NFUTURES];

static struct answer {
	status result;
	int32 value;
} answers[NPROC];

void futures_init(void)
{
	for (fid32 future = 0; future < NFUTURES; future++)
		futures[future].waiters = newqueue();
}

static bool8 is_in_use(fid32 future)
{
	return future >= 0 && future < NFUTURES && futures[future].state != UNUSED;
}

fid32 future_create(void)
{
	intmask mask = disable();
	fid32 future = 0;

	while (is_in_use(future))
		future++;
	if (future < NFUTURES) {
		futures[future].state = PENDING;
		futures[future].worker = EMPTY;
	}
	restore(mask);
	return future < NFUTURES ? future : SYSERR;
}

static void wake_all(fid32 future, struct answer answer)
{
	resched_cntl(DEFER_START);
	while (nonempty(futures[future].waiters)) {
		pid32 pid = dequeue(futures[future].waiters);

		answers[pid] = answer;
		ready(pid);
	}
	resched_cntl(DEFER_STOP);
}

syscall future_set(fid32 future, int32 value)
{
	intmask mask = disable();
	bool8 is_empty = is_in_use(future) && futures[future].state == PENDING;

	if (is_empty) {
		futures[future].state = FULL;
		futures[future].value = value;
		wake_all(future, (struct answer){ OK, value });
	}
	restore(mask);
	return is_empty ? OK : SYSERR;
}

static struct answer wait_for_answer(fid32 future)
{
	if (futures[future].state == FULL)
		return (struct answer){ OK, futures[future].value };
	proctab[currpid].prstate = PR_FUTURE;
	enqueue(currpid, futures[future].waiters);
	resched();
	return answers[currpid];
}

syscall future_get(fid32 future, int32 *value)
{
	intmask mask = disable();
	struct answer answer = { SYSERR, 0 };

	if (is_in_use(future) && value != NULL)
		answer = wait_for_answer(future);
	if (answer.result == OK)
		*value = answer.value;
	restore(mask);
	return answer.result;
}

syscall future_delete(fid32 future)
{
	intmask mask = disable();
	bool8 valid = is_in_use(future);

	if (valid) {
		futures[future].state = UNUSED;
		wake_all(future, (struct answer){ SYSERR, 0 });
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

static void compute(fid32 future, int32 (*function)(int32), int32 argument)
{
	int32 value = function(argument);
	intmask mask = disable();

	if (futures[future].worker == currpid)
		future_set(future, value);
	restore(mask);
}

static fid32 start_worker(fid32 future, int32 (*function)(int32), int32 argument)
{
	pid32 worker = create(compute, WORKER_STACK, proctab[currpid].prprio, "future", 3, future,
			      function, argument);

	if (worker == SYSERR) {
		future_delete(future);
		return SYSERR;
	}
	futures[future].worker = worker;
	resume(worker);
	return future;
}

fid32 future_run(int32 (*function)(int32), int32 argument)
{
	intmask mask = disable();
	fid32 future = function != NULL ? future_create() : SYSERR;

	if (future != SYSERR)
		future = start_worker(future, function, argument);
	restore(mask);
	return future;
}
