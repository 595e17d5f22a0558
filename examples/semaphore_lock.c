/* verdict: ok
 * A semaphore's queue is first in, first out, which bounds the waiting.
 */
#include <check.h>
#include <xinu.h>

static sid32 mutex;

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		wait(mutex);
		cs_enter();
		cs_exit();
		signal(mutex);
	}
}

process main(void)
{
	mutex = semcreate(1);
	for (int32 me = 0; me < 3; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : me == 1 ? "P1" : "P2", 1, me));
	return OK;
}
