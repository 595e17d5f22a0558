/* verdict: assertion
 * count++ is a load and a store, and the clock can come between them.
 */
#include <assert.h>
#include <xinu.h>

static sid32 done;
static int32 count = 5;

static process adder(void)
{
	count++;
	return signal(done);
}

process main(void)
{
	done = semcreate(0);
	resume(create(adder, 4096, 20, "first", 0));
	resume(create(adder, 4096, 20, "second", 0));
	wait(done);
	wait(done);
	kprintf("count is %d\n", count);
	assert(count == 7);
	return OK;
}
