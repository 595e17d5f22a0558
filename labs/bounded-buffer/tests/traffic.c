/* Every item arrives once, and each consumer sees each producer's items in order. */
#include "buffer.h"
#include <assert.h>
#include <xinu.h>

#define PRODUCERS 2
#define CONSUMERS 1
#define ITEMS 2 /* from each producer */
#define CAPACITY 2

static sid32 done;
static int arrivals[CONSUMERS][PRODUCERS * ITEMS];

static void producer(int number)
{
	for (int i = 0; i < ITEMS; i++)
		buffer_put(number * ITEMS + i + 1);
	signal(done);
}

static void consumer(int number)
{
	int latest_from[PRODUCERS] = { 0 };

	for (int i = 0; i < PRODUCERS * ITEMS / CONSUMERS; i++) {
		int item = buffer_get();

		assert(item >= 1 && item <= PRODUCERS * ITEMS);
		assert(item > latest_from[(item - 1) / ITEMS]);
		latest_from[(item - 1) / ITEMS] = item;
		arrivals[number][item - 1]++;
	}
	signal(done);
}

process main(void)
{
	buffer_init(CAPACITY);
	done = semcreate(0);
	for (int i = 0; i < CONSUMERS; i++)
		resume(create(consumer, 4096, 20, "consumer", 1, i));
	for (int i = 0; i < PRODUCERS; i++)
		resume(create(producer, 4096, 20, "producer", 1, i));
	for (int i = 0; i < PRODUCERS + CONSUMERS; i++)
		wait(done);
	for (int item = 0; item < PRODUCERS * ITEMS; item++) {
		int times_received = 0;

		for (int i = 0; i < CONSUMERS; i++)
			times_received += arrivals[i][item];
		assert(times_received == 1);
	}
	return OK;
}
