/* wakeup alone. Each call of clkhandler is one tick. */
#include "lists.h"

#define MANY 100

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

/* The last sleeper's key would be 0 if it were cut to 16 bits. */
static void wake_many(void)
{
	struct sleeper list[MANY + 1];

	for (int i = 0; i <= MANY; i++)
		list[i] = (struct sleeper){ new_process(), i < MANY ? 1 : 1 + 0x10000 };
	fill_sleep_list(list, MANY + 1);
	clkhandler();
	assert(holds(sleepq, LIST({ list[MANY].pid, 0x10000 })));
	for (int i = 0; i < MANY; i++) {
		assert(is_ready(list[i].pid));
		kill(list[i].pid);
	}
	queuetab[list[MANY].pid].qkey = 1;
	clkhandler();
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
	wake_many();
	wake_all_before_any_runs();
	restore(mask);
	return OK;
}
