/* Each item must come out once, and no consumer may see a producer's items out of order. */
#include "items.h"
#include <stdlib.h>

#define PATIENCE 100 /* milliseconds without an item that count as stuck */
#define BREAK_MS 3
#define ENOUGH_MISTAKES 20

struct traffic traffic;

static struct traffic now;
static bool consumers_rest;
static void (*put_item)(int32);
static int32 (*take_item)(void);
static byte *arrived;
static volatile int32 taken, mistakes;

static void producer(int32 me)
{
	for (int32 number = 0; number < now.items; number++) {
		demo_work_about(100);
		put_item(number * NPROC + me);
	}
}

static void consumer(int32 me)
{
	int32 next[NPROC] = { 0 };

	for (int32 share = me; share < now.producers * now.items; share += now.consumers) {
		uint32 item = take_item();
		int32 from = PRODUCER_OF(item), number = NUMBER_OF(item);
		intmask mask = disable();

		mistakes += from >= now.producers || number >= now.items || number < next[from] ||
			    arrived[from * now.items + number]++ > 0;
		next[from] = number + 1;
		taken++;
		restore(mask);
		demo_work_about(400);
		if (consumers_rest && share == me)
			sleepms(BREAK_MS);
	}
}

static void free_block(int32 block)
{
	free((void *)block);
}

/* Interrupts are masked, so that Ctrl-C cannot come before the block is noted. */
static void *allocate_until_end(int32 size)
{
	intmask mask = disable();
	void *block = calloc(size, 1);

	demo_at_end(free_block, (int32)block);
	restore(mask);
	demo_require(block != NULL, "bytes of memory");
	return block;
}

void pass_items(void (*put)(int32 item), int32 (*take)(void), uint32 manner)
{
	enum demo_ending ending;
	int32 seen, total;

	consumers_rest = manner & CONSUMERS_REST;
	now = manner & ONE_OF_EACH ? (struct traffic){ 1, 1, traffic.items } : traffic;
	total = now.producers * now.items;
	put_item = put;
	take_item = take;
	taken = mistakes = 0;
	arrived = allocate_until_end(total);
	for (int32 me = 0; me < now.consumers; me++)
		demo_spawn(consumer, INITPRIO, "consumer%d", me);
	for (int32 me = 0; me < now.producers; me++)
		demo_spawn(producer, INITPRIO, "producer%d", me);
	do {
		seen = taken;
		ending = demo_watch(PATIENCE + 2 * QUANTUM * (now.producers + now.consumers));
	} while (ending == DEMO_UNFINISHED && taken != seen && mistakes < ENOUGH_MISTAKES);

	if (ending == DEMO_STUCK)
		demo_result("deadlock after %d of %d items", taken, total);
	else if (mistakes > 0 || taken < total)
		demo_result("%d of %d items went astray", mistakes + total - taken, total);
	else
		demo_result("all %d items arrived once and in order", taken);
}
