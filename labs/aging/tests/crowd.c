/* Two processes never block. Six of lower priorities must still finish, though they share a
 * semaphore and sleep. */
#include "working.h"
#include <inspect.h>

#define WORKERS 6
#define ROUNDS 2

static sid32 mutex, done;
static int32 total;

static void worker(pri16 priority)
{
	for (int32 round = 0; round < ROUNDS; round++) {
		wait(mutex);
		total++;
		signal(mutex);
		sleepms(1 + round);
		assert(getprio(getpid()) == priority);
	}
	assert(audit() == NULL);
	signal(done);
}

process main(void)
{
	pid32 busy[2];

	chprio(getpid(), 1000);
	mutex = semcreate(1);
	done = semcreate(0);
	for (int32 i = 0; i < 2; i++)
		busy[i] = start(stay_busy, 20, 0);
	for (int32 i = 0; i < WORKERS; i++)
		start(worker, 19 - i % 3, 19 - i % 3);
	for (int32 i = 0; i < WORKERS; i++)
		wait(done);
	assert(total == WORKERS * ROUNDS);
	kill(busy[0]);
	kill(busy[1]);
	return OK;
}
