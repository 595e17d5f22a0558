/* Readers of high priority stay inside until main lets them go. A writer has its turn between. */
#include "access.h"
#include <assert.h>
#include <xinu.h>

#define READERS 3

static volatile int readers_inside;
static sid32 leave;

static void reader(void)
{
	begin_read();
	readers_inside++;
	wait(leave);
	readers_inside--;
	end_read();
}

process main(void)
{
	access_init();
	leave = semcreate(0);
	for (int round = 0; round < 2; round++) {
		for (int i = 0; i < READERS; i++)
			resume(create(reader, 4096, 30, "reader", 0));
		assert(readers_inside == READERS);
		for (int i = 0; i < READERS; i++)
			signal(leave);
		begin_write();
		end_write();
	}
	return OK;
}
