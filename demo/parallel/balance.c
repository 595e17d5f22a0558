/* The trade-off between affinity and load balancing. */
#include <demo.h>
#include <processors.h>

static int32 duration;

static void spinner(int32 unused)
{
	for (;;)
		demo_work(100);
}

static void put_placement_back(int32 former)
{
	set_placement(former);
}

static void run(void)
{
	pid32 pids[2 * MAX_CPUS + 1];
	int32 count = 2 * cpu_count + 1;
	uint32 migrations = 0, least = ~0u, most = 0;

	demo_at_end(put_placement_back, set_placement(demo_is("soft")	    ? SOFT_AFFINITY
						      : demo_is("separate") ? SEPARATE_LISTS
									    : COMMON_LIST));
	for (int32 i = 0; i < count; i++) {
		pids[i] = demo_spawn(spinner, INITPRIO, "spinner%d", i);
		if (demo_is("pinned"))
			setaffinity(pids[i], 1 << (i == 0));
	}
	sleepms(duration);
	for (int32 i = 0; i < count; i++) {
		uint32 used = proctab[pids[i]].usage.cpu_ms;

		migrations += migrations_of(pids[i]);
		least = used < least ? used : least;
		most = used > most ? used : most;
	}
	demo_result("%u migrations, shares from %u to %u ms", migrations, least, most);
}

DEMO(balance, "balance", "fair shares cost migrations; affinity saves them",
     "An odd number of processes compete for the processors. One common list shares\n"
     "the time evenly, by moving them all the time; affinity moves them less.",
     VARIANTS({ "common", "one ready list", run },
	      { "soft", "one list, and a preference for the last processor", run },
	      { "separate", "a list each, with push and pull", run },
	      { "pinned", "hard affinity, badly chosen: all but one on one processor", run }),
     OPTIONS({ "ms", &duration, 200, 20, 3000, "for each" }), .is_parallel = true);
