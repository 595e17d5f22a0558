/* Each worker creates a lock, and adds to a counter while it holds a shared one. */
#include <assert.h>
#include <lock.h>
#include <xinu.h>

#define WORKERS 2
#define ROUNDS 1

static lid32 shared, created[WORKERS];
static int32 counter;
static sid32 done;

static void worker(int32 number)
{
	created[number] = lock_create();
	for (int32 i = 0; i < ROUNDS; i++) {
		int32 seen;

		assert(lock_acquire(shared) == OK);
		seen = counter;
		yield();
		counter = seen + 1;
		assert(lock_release(shared) == OK);
	}

	/* Ending in one step keeps the search small. */
	disable();
	resched_cntl(DEFER_START);
	signal(done);
	exit();
}

process main(void)
{
	chprio(getpid(), 30);
	done = semcreate(0);
	shared = lock_create();
	for (int32 i = 0; i < WORKERS; i++)
		resume(create(worker, 4096, 20, "worker", 1, i));
	for (int32 i = 0; i < WORKERS; i++)
		wait(done);
	assert(counter == WORKERS * ROUNDS && created[0] != created[1]);
	return OK;
}
