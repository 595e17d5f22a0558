/* The workers share a mutex. They also all signal `done`, while main waits for it. */
#include <assert.h>
#include <xinu.h>

#define WORKERS 2

static sid32 mutex, done;
static int counter;

static void worker(void)
{
	wait(mutex);
	counter++;
	signal(mutex);
	signal(done);
}

process main(void)
{
	mutex = semcreate(1);
	done = semcreate(0);
	for (int i = 0; i < WORKERS; i++)
		resume(create(worker, 4096, 20, "worker", 0));
	for (int i = 0; i < WORKERS; i++)
		wait(done);
	assert(counter == WORKERS);
	assert(semcount(mutex) == 1 && semcount(done) == 0);
	return OK;
}
