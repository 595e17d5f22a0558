/* wakeup alone. Each call of clkhandler is one tick. */
#include "lists.h"

static int runs;

static bool is_ready(pid32 pid)
{
	return proctab[pid].prstate == PR_READY;
}

static void wake_those_that_are_due(void)
{
	pid32 a = new_process(), b = new_process(), c = new_process(), d = new_process();
	pid32 e = new_process();

	fill_sleep_list(LIST({ a, 2 }, { b, 3 }, { c, 3 }, { d, 3 }, { e, 4 }));
	clkhandler();
	clkhandler();
	assert(holds(sleepq, LIST({ b, 1 }, { c, 1 }, { d, 1 }, { e, 2 })));
	assert(is_ready(a));
	clkhandler();
	assert(holds(sleepq, LIST({ e, 1 })));
	assert(is_ready(b) && is_ready(c) && is_ready(d));
	assert(queuetab[b].qnext == c && queuetab[c].qnext == d); /* on the ready list */
	clkhandler();
	assert(holds(sleepq, NULL, 0));
	assert(is_ready(e));
}

static void urgent(int place)
{
	assert(isempty(sleepq));
	assert(place == runs);
	runs++;
}

/* Both outrank main, and the second on the list has to run first. */
static void wake_all_before_any_runs(void)
{
	pid32 high = create(urgent, 4096, 30, "high", 1, 1);
	pid32 highest = create(urgent, 4096, 40, "highest", 1, 0);

	fill_sleep_list(LIST({ high, 1 }, { highest, 1 }));
	preempt = QUANTUM; /* so that only wakeup has a reason to reschedule */
	clkhandler();
	assert(runs == 2);
}

process main(void)
{
	intmask mask = disable();

	wake_those_that_are_due();
	wake_all_before_any_runs();
	restore(mask);
	return OK;
}
