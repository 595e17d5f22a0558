#include "buffer.h"
#include <assert.h>
#include <xinu.h>

static int items[MOST_ITEMS], capacity;
/* Add the variables that you need. */

void buffer_init(int size)
{
	capacity = size;
}

void buffer_put(int item)
{
	panic("buffer_put in buffer.c is not written yet");
}

int buffer_get(void)
{
	panic("buffer_get in buffer.c is not written yet");
}
