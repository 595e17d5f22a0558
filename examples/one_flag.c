/* verdict: assertion
 * Both can see the flag down before either raises it.
 */
#include <check.h>
#include <xinu.h>

static volatile int32 busy;

static process worker(int32 me)
{
	while (TRUE) {
		cs_request();
		while (busy)
			continue;
		busy = TRUE;
		cs_enter();
		cs_exit();
		busy = FALSE;
	}
}

process main(void)
{
	for (int32 me = 0; me < 2; me++)
		resume(create(worker, 4096, 20, me == 0 ? "P0" : "P1", 1, me));
	return OK;
}
