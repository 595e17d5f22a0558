/* verdict: ok
 * Dekker's algorithm starves nobody, though it has no fixed bound on waiting.
 */
#include <check.h>
#include <xinu.h>

static volatile int32 flag[2], turn;

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		flag[me] = TRUE;
		while (flag[1 - me]) {
			if (turn != me) {
				flag[me] = FALSE;
				while (turn != me)
					continue;
				flag[me] = TRUE;
			}
		}
		cs_enter();
		cs_exit();
		turn = 1 - me;
		flag[me] = FALSE;
	}
}

process main(void)
{
	for (int32 me = 0; me < 2; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : "P1", 1, me));
	return OK;
}
