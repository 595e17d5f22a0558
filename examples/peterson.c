/* verdict: ok
 * Peterson's algorithm meets all three requirements.
 */
#include <check.h>
#include <xinu.h>

static volatile int32 flag[2], turn;

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		flag[me] = TRUE;
		turn = 1 - me;
		while (flag[1 - me] && turn != me)
			continue;
		cs_enter();
		cs_exit();
		flag[me] = FALSE;
	}
}

process main(void)
{
	for (int32 me = 0; me < 2; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : "P1", 1, me));
	return OK;
}
