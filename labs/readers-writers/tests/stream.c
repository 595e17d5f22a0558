/* Two processes of one kind go in again and again, until main, which is of the other kind, has been
 * inside once. The markers tell check that main must get in. */
#include "access.h"
#include <check.h>
#include <xinu.h>

#define STREAM_WRITES 0

static int main_was_inside;
static sid32 done;

static void begin(int writes)
{
	if (writes)
		begin_write();
	else
		begin_read();
}

static void finish(int writes)
{
	if (writes)
		end_write();
	else
		end_read();
}

static void stream(void)
{
	for (int is_over = FALSE; !is_over;) {
		begin(STREAM_WRITES);
		is_over = main_was_inside;
		finish(STREAM_WRITES);
	}
	signal(done);
}

process main(void)
{
	access_init();
	done = semcreate(0);
	for (int i = 0; i < 2; i++)
		resume(create(stream, 4096, 20, STREAM_WRITES ? "writer" : "reader", 0));
	cs_request();
	begin(!STREAM_WRITES);
	cs_enter();
	main_was_inside = TRUE;
	cs_exit();
	finish(!STREAM_WRITES);
	wait(done);
	wait(done);
	return OK;
}
