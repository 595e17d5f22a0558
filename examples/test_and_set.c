/* verdict: starvation
 * A plain test-and-set lock can be taken each time that one process looks.
 */
#include <atomic.h>
#include <check.h>
#include <xinu.h>

static volatile int32 lock;

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		while (test_and_set(&lock))
			continue;
		cs_enter();
		cs_exit();
		lock = FALSE;
	}
}

process main(void)
{
	for (int32 me = 0; me < 2; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : "P1", 1, me));
	return OK;
}
