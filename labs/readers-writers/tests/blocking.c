/* main is inside, while a visitor of high priority tries to get in. */
#include "access.h"
#include <assert.h>
#include <xinu.h>

typedef void call(void);

static volatile int visitor_got_in;

static void visitor(call *begin, call *end)
{
	begin();
	visitor_got_in = TRUE;
	end();
}

static void keep_out(call *my_begin, call *my_end, call *begin, call *end)
{
	pid32 pid = create(visitor, 4096, 30, "visitor", 2, begin, end);

	visitor_got_in = FALSE;
	my_begin();
	resume(pid);
	assert(!visitor_got_in && proctab[pid].prstate == PR_WAIT);
	my_end();
	assert(visitor_got_in);
}

process main(void)
{
	access_init();
	keep_out(begin_write, end_write, begin_read, end_read);
	keep_out(begin_write, end_write, begin_write, end_write);
	keep_out(begin_read, end_read, begin_write, end_write);
	return OK;
}
