/* status: 1
 * says: corrupted free list; getmem; free_list.c:12
 * Writing past a block lands on the free block behind it.
 */
#include <xinu.h>

process main(void)
{
	char *block = getmem(16);

	memset(block, 'x', 32);
	getmem(16);
	return OK;
}
