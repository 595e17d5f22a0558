/* A two-process program for timing the checker. */
#include <assert.h>
#include <xinu.h>

static sid32 mutex, done;
static int32 count;
static volatile int32 latest;

static void worker(int32 me)
{
	for (int32 round = 0; round < 3; round++) {
		latest = me;
		wait(mutex);
		count++;
		signal(mutex);
	}
	signal(done);
}

process main(void)
{
	mutex = semcreate(1);
	done = semcreate(0);
	resume(create(worker, 4096, 20, "first", 1, 0));
	resume(create(worker, 4096, 20, "second", 1, 1));
	wait(done);
	wait(done);
	assert(count == 6);
	return OK;
}
