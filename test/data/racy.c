/* Loses a different number of updates under each interleaving. */
#include <xinu.h>

static sid32 done;
static int32 count;

static void adder(void)
{
	for (int32 i = 0; i < 2000; i++)
		count++;
	signal(done);
}

process main(void)
{
	done = semcreate(0);
	resume(create(adder, 4096, 10, "first", 0));
	resume(create(adder, 4096, 10, "second", 0));
	wait(done);
	wait(done);
	kprintf("count %d\n", count);
	return OK;
}
