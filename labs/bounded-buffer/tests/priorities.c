/* A rival takes a higher priority at any point in main's call, and makes a call of its own. If it
 * then polls, main never runs again. */
#include "buffer.h"
#include <assert.h>
#include <xinu.h>

static sid32 done;

static void put(void)
{
	buffer_put(7);
}

static void get(void)
{
	assert(buffer_get() == 7);
}

static void rival(void (*call)(void))
{
	chprio(getpid(), 30);
	call();
	signal(done);
}

static void compete(void (*mine)(void), void (*other)(void))
{
	resume(create(rival, 4096, 20, "rival", 1, other));
	mine();
	wait(done);
}

process main(void)
{
	buffer_init(2);
	done = semcreate(0);
	compete(put, get); /* the buffer is empty */
	compete(put, put);
	compete(get, put); /* it is full */
	compete(get, get);
	return OK;
}
