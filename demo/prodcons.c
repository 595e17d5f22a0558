/* Producers and consumers around a bounded buffer. */
#include <demo.h>

#define MAX_SLOTS 32
#define MAX_PRODUCERS NPROC
#define ROWS_SHOWN 40

static int32 producers, consumers, items, slots;

static int32 buffer[MAX_SLOTS], in, out;
static sid32 empty, full, mutex;

static void observe_put(int32 item);
static void observe_take(int32 item);

static void put(int32 item)
{
	wait(empty);
	wait(mutex);
	buffer[in++ % slots] = item;
	observe_put(item);
	signal(mutex);
	signal(full);
}

static void take(void)
{
	wait(full);
	wait(mutex);
	observe_take(buffer[out++ % slots]);
	signal(mutex);
	signal(empty);
}

/* An item is its producer's number and its place in that producer's sequence. */
#define ITEM(producer, number) ((number)*MAX_PRODUCERS + (producer))

static void producer(int32 me)
{
	for (int32 number = 0; number < items; number++) {
		demo_work_about(100);
		put(ITEM(me, number));
	}
}

static void consumer(int32 me)
{
	for (int32 number = me; number < producers * items; number += consumers) {
		take();
		demo_work_about(400);
	}
}

static int32 expected[MAX_PRODUCERS], taken, misplaced, rows;

static void draw(const char *deed, int32 item)
{
	if (rows++ >= ROWS_SHOWN)
		return;
	printf("   %-10s %s %2d.%-3d [", proctab[currpid].prname, deed, item % MAX_PRODUCERS,
	       item / MAX_PRODUCERS);
	for (int32 slot = 0; slot < slots; slot++)
		putchar((slot - out % slots + slots) % slots < in - out ? '#' : '.');
	printf("]  empty %2d  full %2d  mutex %2d\n", semcount(empty), semcount(full),
	       semcount(mutex));
}

static void observe_put(int32 item)
{
	draw("puts ", item);
}

static void observe_take(int32 item)
{
	misplaced += item / MAX_PRODUCERS != expected[item % MAX_PRODUCERS]++;
	taken++;
	draw("takes", item);
}

static void run(void)
{
	in = out = taken = misplaced = rows = 0;
	memset(expected, 0, sizeof expected);
	empty = demo_semaphore(slots, "empty");
	full = demo_semaphore(0, "full");
	mutex = demo_semaphore(1, "mutex");
	for (int32 me = 0; me < producers; me++)
		demo_spawn(producer, INITPRIO, "producer%d", me);
	for (int32 me = 0; me < consumers; me++)
		demo_spawn(consumer, INITPRIO, "consumer%d", me);
	demo_join();
	if (misplaced == 0 && taken == producers * items)
		demo_result("all %d items arrived once and in order", taken);
	else
		demo_result("%d of %d items were lost, repeated or out of order", misplaced, taken);
}

DEMO(prodcons, "prodcons", "producers and consumers share a bounded buffer",
     "Producers wait on empty, consumers on full, and both take mutex to touch the\n"
     "buffer. A negative count is the number of processes that are waiting.",
     VARIANTS({ .run = run }),
     OPTIONS({ "producers", &producers, 2, 1, MAX_PRODUCERS, "how many produce" },
	     { "consumers", &consumers, 2, 1, NPROC, "how many consume" },
	     { "items", &items, 6, 1, 10000, "how many each producer makes" },
	     { "slots", &slots, 4, 1, MAX_SLOTS, "the buffer's size" }));
