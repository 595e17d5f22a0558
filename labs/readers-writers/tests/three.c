/* Three readers come at the same time, or three writers. Afterwards the lock must be as new. */
#include "access.h"
#include <assert.h>
#include <xinu.h>

#define CALLERS 3
#define WRITING 0

static int writes;
static sid32 done;

static void read_once(int number)
{
	begin_read();
	end_read();
}

static void write_once(int number)
{
	begin_write();
	writes++;
	end_write();
}

static void helper(void (*call)(int), int number)
{
	call(number);

	/* Ending in one step keeps the search small. */
	disable();
	resched_cntl(DEFER_START);
	signal(done);
	exit();
}

/* main is one of the three. */
static void all_call(void (*call)(int), const char *name)
{
	intmask mask = disable();

	resched_cntl(DEFER_START);
	for (int number = 1; number < CALLERS; number++)
		resume(create(helper, 4096, 20, name, 2, call, number));
	resched_cntl(DEFER_STOP);
	restore(mask);
	call(0);
	mask = disable();
	for (int number = 1; number < CALLERS; number++)
		wait(done);
	recvclr();
	restore(mask);
}

process main(void)
{
	access_init();
	done = semcreate(0);
	all_call(WRITING ? write_once : read_once, WRITING ? "writer" : "reader");
	assert(writes == WRITING * CALLERS);

	begin_read();
	resume(create(write_once, 4096, 20, "writer", 1, 0));
	assert(writes == WRITING * CALLERS);
	end_read();
	return OK;
}
