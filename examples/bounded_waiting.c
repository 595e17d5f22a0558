/* verdict: ok
 * Test-and-set, with the lock passed to the next in turn, meets all three requirements.
 */
#include <atomic.h>
#include <check.h>
#include <xinu.h>

#define N 3

static volatile int32 lock, waiting[N];

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		waiting[me] = TRUE;
		while (waiting[me] && test_and_set(&lock))
			continue;
		waiting[me] = FALSE;
		cs_enter();
		cs_exit();

		int32 next = (me + 1) % N;

		while (next != me && !waiting[next])
			next = (next + 1) % N;
		if (next == me)
			lock = FALSE;
		else
			waiting[next] = FALSE;
	}
}

process main(void)
{
	for (int32 me = 0; me < N; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : me == 1 ? "P1" : "P2", 1, me));
	return OK;
}
