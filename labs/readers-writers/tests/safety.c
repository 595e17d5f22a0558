/* Writers change two variables together, and a reader must never see them differ. */
#include "access.h"
#include <assert.h>
#include <xinu.h>

#define READERS 2
#define WRITERS 1
#define ROUNDS 2

static int first, second;
static sid32 done;

static void reader(void)
{
	for (int round = 0; round < ROUNDS; round++) {
		begin_read();
		assert(first == second);
		end_read();
	}
	signal(done);
}

static void writer(void)
{
	for (int round = 0; round < ROUNDS; round++) {
		begin_write();
		first++;
		second++;
		end_write();
	}
	signal(done);
}

process main(void)
{
	access_init();
	done = semcreate(0);
	for (int i = 0; i < READERS; i++)
		resume(create(reader, 4096, 20, "reader", 0));
	for (int i = 0; i < WRITERS; i++)
		resume(create(writer, 4096, 20, "writer", 0));
	for (int i = 0; i < READERS + WRITERS; i++)
		wait(done);
	assert(first == WRITERS * ROUNDS);
	return OK;
}
