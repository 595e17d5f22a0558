/* Readers of high priority stay inside until main lets them go, one at a time. */
#include "access.h"
#include <assert.h>
#include <xinu.h>

#define MANY 100
#define FEW 6

static volatile int readers_inside, writes;
static sid32 leave;

static void reader(void)
{
	begin_read();
	readers_inside++;
	wait(leave);
	readers_inside--;
	end_read();
}

static void writer(void)
{
	begin_write();
	writes++;
	end_write();
}

static void start_readers(int count)
{
	for (int i = 0; i < count; i++)
		resume(create(reader, 4096, 30 + i % 3, "reader", 0));
}

/* A writer gets in when the last reader has left, and not before. */
static void write_after(int readers)
{
	assert(readers_inside == readers);
	writes = 0;
	resume(create(writer, 4096, 40, "writer", 0));
	while (readers_inside > 0) {
		assert(writes == 0);
		signal(leave);
	}
	assert(writes == 1);
}

process main(void)
{
	access_init();
	leave = semcreate(0);
	start_readers(MANY);
	write_after(MANY);

	/* Readers that have waited for a writer go in together. */
	begin_write();
	start_readers(FEW);
	assert(readers_inside == 0);
	end_write();
	write_after(FEW);
	return OK;
}
