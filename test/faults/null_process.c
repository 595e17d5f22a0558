/* status: 1
 * says: blocking in the null process; null_process.c:11; has stopped
 * Only a change to the kernel can make the null process block, so main poses as it.
 */
#include <xinu.h>

static void nap(void)
{
	/* As if the null process had called this. */
	currpid = NULLPROC;
	receive();
}

process main(void)
{
	disable();
	proctab[NULLPROC].prhasmsg = FALSE;
	nap();
	return OK;
}
