/* verdict: assertion
 * Each process sets its own flag, but the two flags share a word.
 */
#include <assert.h>
#include <xinu.h>

volatile struct {
	unsigned left : 1, right : 1;
} flags;

process set_left(sid32 done)
{
	flags.left = 1;
	return signal(done);
}

process main(void)
{
	sid32 done = semcreate(0);

	resume(create(set_left, 1024, 20, "left", 1, done));
	flags.right = 1;
	wait(done);
	assert(flags.left && flags.right);
	return OK;
}
