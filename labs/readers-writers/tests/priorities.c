/* A rival takes a higher priority at any point in main's visit, and makes a visit of its own. If it
 * then polls, main never runs again. */
#include "access.h"
#include <xinu.h>

static sid32 done;

static void read_once(void)
{
	begin_read();
	end_read();
}

static void write_once(void)
{
	begin_write();
	end_write();
}

static void rival(void (*visit)(void))
{
	chprio(getpid(), 30);
	visit();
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
	access_init();
	done = semcreate(0);
	compete(read_once, read_once);
	compete(read_once, write_once);
	compete(write_once, read_once);
	compete(write_once, write_once);
	return OK;
}
