/* The lost update. */
#include <demo.h>

static int32 workers, duration;
static volatile int32 count;
static int32 increments[16];
static sid32 mutex;
static uint32 start;

static __attribute__((noinline)) int32 plus_one(int32 value)
{
	/* Without -icount, QEMU takes interrupts only at jumps, so the middle step is a call. */
	__asm__ volatile("");
	return value + 1;
}

/* count++, in the three steps that the processor takes. */
static void increment(void)
{
	int32 value = count;

	value = plus_one(value);
	count = value;
}

static bool time_is_left(void)
{
	return ctr1000 - start < (uint32)duration;
}

static void unprotected(int32 me)
{
	for (increments[me] = 0; time_is_left(); increments[me]++)
		increment();
}

static void protected(int32 me)
{
	for (increments[me] = 0; time_is_left(); increments[me]++) {
		wait(mutex);
		increment();
		signal(mutex);
	}
}

static void race(void (*worker)(int32))
{
	int32 expected = 0;

	count = 0;
	mutex = demo_semaphore(1, "mutex");
	start = ctr1000;
	for (int32 me = 0; me < workers; me++)
		demo_spawn(worker, INITPRIO, "adder%d", me);
	demo_join();
	for (int32 me = 0; me < workers; me++)
		expected += increments[me];
	printf("   the processes added 1 %d times, and count is %d\n", expected, count);
	demo_result("%d of %d updates lost", expected - count, expected);
}

static void run_unprotected(void)
{
	race(unprotected);
}

static void run_protected(void)
{
	race(protected);
}

DEMO(race, "race", "count++ loses updates, unless a semaphore guards it",
     "count++ is a load, an add and a store. If the clock preempts a process after\n"
     "its load, its store later wipes out all that the others added meanwhile.",
     VARIANTS({ "unprotected", "no mutual exclusion", run_unprotected },
	      { "semaphore", "wait and signal around count++", run_protected }),
     OPTIONS({ "processes", &workers, 2, 2, 16, "how many add" },
	     { "ms", &duration, 100, 10, 2000, "for how long" }));
