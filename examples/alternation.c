/* verdict: livelock
 * Strict alternation: one that stays in its remainder keeps the other out.
 */
#include <check.h>
#include <xinu.h>

static volatile int32 turn;

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		while (turn != me)
			continue;
		cs_enter();
		cs_exit();
		turn = 1 - me;
	}
}

process main(void)
{
	for (int32 me = 0; me < 2; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : "P1", 1, me));
	return OK;
}
