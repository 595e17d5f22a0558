/* The cost of a long masked section. */
#include <demo.h>

static int32 length;
static sid32 mutex;
static volatile bool finished;

static void masked_worker(int32 sections)
{
	while (sections-- > 0) {
		intmask mask = disable();

		demo_work(1000 * length);
		restore(mask);
	}
	finished = true;
}

static void semaphore_worker(int32 sections)
{
	while (sections-- > 0) {
		wait(mutex);
		demo_work(1000 * length);
		signal(mutex);
	}
	finished = true;
}

/* Timed by the processor's counter, because the clock itself loses ticks. */
static uint64 longest_nap;

static void sleeper(int32 unused)
{
	while (!finished) {
		uint64 start = getticks();

		sleepms(1);
		if (getticks() - start > longest_nap)
			longest_nap = getticks() - start;
	}
}

static void run(void)
{
	int32 tenths;

	finished = false;
	longest_nap = 0;
	mutex = demo_semaphore(1, "mutex");
	demo_spawn(sleeper, INITPRIO + 10, "sleeper", 0);
	demo_spawn(demo_is("masked") ? masked_worker : semaphore_worker, INITPRIO, "worker", 4);
	demo_join();
	tenths = (demo_microseconds(longest_nap) + 50) / 100;
	demo_result("a 1 ms sleep took up to %d.%d ms", tenths / 10, tenths % 10);
}

DEMO(masking, "masking", "what a long masked section costs everyone else",
     "A high-priority process sleeps 1 ms at a time and shares nothing with a worker.\n"
     "Masking delays it anyway. A semaphore delays only the processes that use it.",
     VARIANTS({ "masked", "the worker masks interrupts", run },
	      { "semaphore", "the worker takes a semaphore", run }),
     OPTIONS({ "length", &length, 20, 3, 200, "milliseconds in the critical section" }));
