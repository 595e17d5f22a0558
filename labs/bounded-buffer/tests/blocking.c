/* A helper of high priority runs until it blocks, and main then looks at how far it came. */
#include "buffer.h"
#include <assert.h>
#include <xinu.h>

#define CAPACITY 4
#define MANY 40

static volatile int items_put, item_got;

static void consumer(void)
{
	item_got = buffer_get();
}

static void producer(void)
{
	for (; items_put < CAPACITY + 2; items_put++)
		buffer_put(items_put);
}

static int is_blocked(pid32 pid)
{
	return proctab[pid].prstate == PR_WAIT;
}

static void many_consumers_wait(void)
{
	for (int i = 0; i < MANY; i++) {
		pid32 pid = create(consumer, 4096, 30 + i % 3, "consumer", 0);

		resume(pid);
		assert(is_blocked(pid));
	}
	for (int item = 1; item <= MANY; item++) {
		buffer_put(item);
		assert(item_got == item);
	}
}

static void many_producers_wait(void)
{
	int times_received[MANY] = { 0 };

	for (int i = 0; i < MANY; i++) {
		pid32 pid = create(buffer_put, 4096, 30 + i % 3, "producer", 1, i);

		resume(pid);
		assert(is_blocked(pid) == (i >= CAPACITY));
	}
	for (int i = 0; i < MANY; i++) {
		int item = buffer_get();

		assert(item >= 0 && item < MANY && times_received[item] == 0);
		times_received[item]++;
	}
}

process main(void)
{
	pid32 helper = create(consumer, 4096, 30, "consumer", 0);

	buffer_init(CAPACITY);
	resume(helper);
	assert(is_blocked(helper));
	buffer_put(7);
	assert(item_got == 7);

	helper = create(producer, 4096, 30, "producer", 0);
	resume(helper);
	assert(is_blocked(helper) && items_put == CAPACITY);
	assert(buffer_get() == 0);
	assert(is_blocked(helper) && items_put == CAPACITY + 1);
	for (int i = 1; i < CAPACITY + 2; i++)
		assert(buffer_get() == i);

	many_consumers_wait();
	many_producers_wait();
	return OK;
}
