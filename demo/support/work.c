/* Busy work of a given length, and random numbers. */
#include <boot.h>
#include <console.h>
#include <demo.h>
#include <random.h>
#include <replay.h>

#define BATCH 100

static uint32 spins_a_millisecond;
static uint64 ticks_a_millisecond;
static uint32 random_state;

static __attribute__((noinline)) void spin(uint32 times)
{
	for (volatile uint32 done = 0; done < times; done++)
		continue;
}

/* Returns how many spins it took. */
static uint32 spin_until_tick(void)
{
	uint32 spins = 0;

	for (uint32 start = ctr1000; ctr1000 == start; spins += BATCH)
		spin(BATCH);
	return spins;
}

void demo_work(int32 microseconds)
{
	spin(microseconds / 1000 * spins_a_millisecond +
	     microseconds % 1000 * (spins_a_millisecond / 10) / 100);
}

void demo_work_about(int32 microseconds)
{
	demo_work(microseconds / 2 + demo_random(microseconds + 1));
}

void demo_linger(void)
{
	demo_work(1000 * QUANTUM + 400);
}

int32 demo_microseconds(uint64 ticks)
{
	return (int32)(1000 * ticks / ticks_a_millisecond);
}

int32 demo_random(int32 limit)
{
	return (int32)random_below(&random_state, limit);
}

void demo_set_stage(void)
{
	/* The demos describe what a 2 ms quantum does, so a seed varies their work and not the
	 * clock. */
	regular_clock = true;
	random_state = boot_seed() << 16;
	console_fresh_line();

	/* Take the fastest of three measurements, because a busy host can only make one slower.
	 * This also makes every variant begin just after a tick. */
	spin_until_tick();
	spins_a_millisecond = 0;
	for (int32 tries = 0; tries < 3; tries++) {
		uint64 start = getticks();
		uint32 spins = spin_until_tick();

		if (spins > spins_a_millisecond) {
			spins_a_millisecond = spins;
			ticks_a_millisecond = getticks() - start;
		}
	}
}
