/* One process fills and empties the buffer, so that it goes round its array several times. */
#include "buffer.h"
#include <assert.h>
#include <xinu.h>

#define LARGE 100000001 /* an item is any int */

process main(void)
{
	buffer_init(MOST_ITEMS);
	for (int count = 1; count <= MOST_ITEMS; count++) {
		for (int i = 0; i < count; i++)
			buffer_put((count - 3 * i) * LARGE);
		for (int i = 0; i < count; i++)
			assert(buffer_get() == (count - 3 * i) * LARGE);
	}
	return OK;
}
