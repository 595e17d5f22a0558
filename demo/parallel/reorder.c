/* A processor may let a load go ahead of its own earlier store. */
#include <atomic.h>
#include <boot.h>
#include <demo.h>
#include <processors.h>

static int32 duration;
static bool fenced;
static volatile bool over;

/* Each flag has its own cache line, so that a store stays in the store buffer for as long as
 * possible. */
static struct {
	volatile int32 value;
} __attribute__((aligned(64))) flag[2], seen[2], reached[2], turn, inside[2];

static int32 trials[2], surprises[2];

static void fence(void)
{
	if (fenced)
		memory_barrier();
}

/* Waits until the other process has reached the same point. */
static bool meet(int32 me)
{
	int32 point = ++reached[me].value;

	for (int32 spins = 1; reached[1 - me].value < point && !over; spins++) {
		if (spins % 1024 == 0)
			spin_hint();
	}
	return !over;
}

/* If each processor keeps its accesses in order, the process that stores second must see the
 * other's store. */
static void store_buffer(int32 me)
{
	while (meet(me)) {
		flag[me].value = 1;
		fence();
		seen[me].value = flag[1 - me].value;
		if (!meet(me))
			return;
		trials[me] += me == 0;
		surprises[me] += me == 0 && seen[0].value == 0 && seen[1].value == 0;
		flag[me].value = 0;
	}
}

static void peterson(int32 me)
{
	while (meet(me)) {
		flag[me].value = 1;
		turn.value = 1 - me;
		fence();
		while (flag[1 - me].value && turn.value != me && !over)
			continue;
		atomic_swap(&inside[me].value, 1);
		surprises[me] += inside[1 - me].value && !over;
		inside[me].value = 0;
		flag[me].value = 0;
		trials[me]++;
	}
}

static const char *why_none(void)
{
	return boot_option("seed") != NULL
		       ? " (--seed rules reordering out: the processors take turns)"
		       : " (this host showed no reordering)";
}

static void run(void)
{
	bool is_peterson = strstr(demo_variant_name(), "peterson") != NULL;
	int32 count;

	fenced = strstr(demo_variant_name(), "fence") != NULL;
	over = false;
	for (int32 me = 0; me < 2; me++)
		flag[me].value = reached[me].value = inside[me].value = trials[me] = surprises[me] =
			0;
	for (int32 me = 0; me < 2; me++)
		setaffinity(demo_spawn(is_peterson ? peterson : store_buffer, INITPRIO, "P%d", me),
			    1 << me);
	sleepms(duration);
	over = true;
	demo_join();
	count = surprises[0] + surprises[1];
	demo_result("%s %d times in %d%s", is_peterson ? "both inside" : "both read 0", count,
		    trials[0] + trials[1], count == 0 && !fenced ? why_none() : "");
}

DEMO(reorder, "reorder", "a load overtakes a store, and Peterson's algorithm breaks",
     "Each stores to its own flag and then loads the other's. A store can wait in a\n"
     "buffer while the load goes ahead, unless a fence stands between. This is the\n"
     "host's own processor at work: it needs two free cores, and no --seed.",
     VARIANTS({ "store-buffer", "store, then load", run },
	      { "store-fence", "store, fence, then load", run },
	      { "peterson", "as in the textbook", run },
	      { "peterson-fence", "with a fence before the loop", run }),
     OPTIONS({ "ms", &duration, 300, 10, 5000, "for each" }), .is_parallel = true);
