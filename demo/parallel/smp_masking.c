/* Masking interrupts is not mutual exclusion on several processors. */
#include <demo.h>
#include <processors.h>
#include <spinlock.h>

static int32 duration;
static spinlock_t lock;
static bool uses_lock;
static volatile int32 count, turns[2];

static void adder(int32 me)
{
	setaffinity(getpid(), 1 << me);
	for (uint32 start = ctr1000; ctr1000 - start < (uint32)duration; turns[me]++) {
		intmask mask = disable_this_cpu();
		int32 value;

		if (uses_lock)
			spin_lock(&lock);
		value = count;
		demo_work(5);
		count = value + 1;
		if (uses_lock)
			spin_unlock(&lock);
		restore_this_cpu(mask);
	}
}

static void run(void)
{
	count = turns[0] = turns[1] = lock.locked = 0;
	uses_lock = demo_is("spin-lock");
	demo_spawn(adder, INITPRIO, "adder%d", 0);
	demo_spawn(adder, INITPRIO, "adder%d", 1);
	demo_join();
	demo_result("%d of %d updates lost", turns[0] + turns[1] - count, turns[0] + turns[1]);
}

DEMO(smp_masking, "smp-masking", "masking on one processor does not stop another",
     "Two processes on two processors add to one count with interrupts masked.\n"
     "Nobody is preempted, and yet updates are lost, until they share a spin lock.",
     VARIANTS({ "masking", "disable_this_cpu alone", run },
	      { "spin-lock", "the same, with a spin lock", run }),
     OPTIONS({ "ms", &duration, 200, 10, 3000, "for how long" }), .is_parallel = true);
