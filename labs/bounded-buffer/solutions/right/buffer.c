#include "buffer.h"
#include <xinu.h>

static int items[MOST_ITEMS], capacity;
static int head, tail;
static sid32 free_slots, full_slots, mutex;

void buffer_init(int size)
{
	capacity = size;
	free_slots = semcreate(size);
	full_slots = semcreate(0);
	mutex = semcreate(1);
}

void buffer_put(int item)
{
	wait(free_slots);
	wait(mutex);
	items[tail] = item;
	tail = (tail + 1) % capacity;
	signal(mutex);
	signal(full_slots);
}

int buffer_get(void)
{
	int item;

	wait(full_slots);
	wait(mutex);
	item = items[head];
	head = (head + 1) % capacity;
	signal(mutex);
	signal(free_slots);
	return item;
}
