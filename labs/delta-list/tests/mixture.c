/* After each random step, the sleep list must match a sorted array of the times that are left. */
#include "lists.h"
#include <stdlib.h>

#define PROCESSES 8
#define STEPS 1000
#define SHORT_SLEEP 9
#define LONG_SLEEP 100000 /* it ends only by unsleep */

static struct sleeper expected[PROCESSES];
static int length;

static void put_to_sleep(pid32 pid, int32 ticks)
{
	int place = length++;

	for (; place > 0 && expected[place - 1].due > ticks; place--)
		expected[place] = expected[place - 1];
	expected[place] = (struct sleeper){ pid, ticks };
	assert(insertd(pid, sleepq, ticks) == OK);
	proctab[pid].prstate = PR_SLEEP;
}

static void forget(pid32 pid)
{
	int kept = 0;

	for (int i = 0; i < length; i++) {
		if (expected[i].pid != pid)
			expected[kept++] = expected[i];
	}
	length = kept;
}

static void tick(void)
{
	clkhandler();
	for (int i = 0; i < length; i++)
		expected[i].due--;
	while (length > 0 && expected[0].due == 0) {
		pid32 pid = expected[0].pid;

		assert(proctab[pid].prstate == PR_READY);
		suspend(pid);
		forget(pid);
	}
}

process main(void)
{
	intmask mask = disable();
	pid32 pids[PROCESSES];

	for (int i = 0; i < PROCESSES; i++)
		pids[i] = new_process();
	srand(1);
	for (int step = 0; step < STEPS; step++) {
		pid32 pid = pids[rand() % PROCESSES];

		if (proctab[pid].prstate == PR_SUSP) {
			int32 extra = rand() % 8 == 0 ? LONG_SLEEP * (1 + rand() % 3) : 0;

			put_to_sleep(pid, 1 + rand() % SHORT_SLEEP + extra);
		} else if (rand() % 3 == 0) {
			assert(unsleep(pid) == OK);
			forget(pid);
		} else {
			tick();
		}
		assert(holds(sleepq, expected, length));
	}
	for (int i = 0; i < PROCESSES; i++)
		kill(pids[i]);
	restore(mask);
	return OK;
}
