/* status: 3
 * says: never created; never_created.c:16; semcreate(); a message in port 0; a buffer in pool 0
 * The semaphore was declared, but not created. Two others wait inside the kernel's services.
 */
#include <xinu.h>

sid32 mutex;

process main(void)
{
	bpid32 pool = mkbufpool(8, 1);

	resume(create(ptrecv, 1024, 20, "reader", 1, ptcreate(1)));
	getbuf(pool);
	resume(create(getbuf, 1024, 20, "taker", 1, pool));
	return wait(mutex);
}
