/* Whether to spin or to sleep depends on how long the lock is held. */
#include <demo.h>
#include <mutex.h>
#include <processors.h>
#include <spinlock.h>

static int32 duration, section;
static spinlock_t spin;
static mutex_t mutex;
static bool spins;
static volatile bool over;
static volatile int32 entries, chores[2];

static void contender(int32 me)
{
	while (!over) {
		if (spins)
			spin_lock(&spin);
		else
			mutex_lock(&mutex);
		demo_work(section);
		entries++;
		if (spins)
			spin_unlock(&spin);
		else
			mutex_unlock(&mutex);
		demo_work(2);
	}
}

/* This process gets the processor time that the competing processes do not use. */
static void background(int32 me)
{
	for (; !over; chores[me]++)
		demo_work(10);
}

static void run(void)
{
	spins = strstr(demo_variant_name(), "spin") != NULL;
	section = strstr(demo_variant_name(), "long") != NULL ? 2000 : 1;
	entries = chores[0] = chores[1] = spin.locked = over = 0;
	mutex_init(&mutex, "mutex", 0);
	for (int32 me = 0; me < 2; me++) {
		setaffinity(demo_spawn(contender, INITPRIO, "contender%d", me), 1 << me);
		setaffinity(demo_spawn(background, INITPRIO - 1, "background%d", me), 1 << me);
	}
	sleepms(duration);
	over = true;
	demo_join();
	demo_result("%d entries, %d ms left for others", entries, (chores[0] + chores[1]) / 100);
}

DEMO(spin_or_sleep, "spin-or-sleep", "spin for short sections, sleep for long ones",
     "For a short section, sleeping and waking cost more than the wait, so spinning\n"
     "gets more done. For a long one it gains nothing, and wastes a whole processor.",
     VARIANTS({ "short-spin", "1 microsecond, with a spin lock", run },
	      { "short-sleep", "1 microsecond, with a mutex", run },
	      { "long-spin", "2 ms, with a spin lock", run },
	      { "long-sleep", "2 ms, with a mutex", run }),
     OPTIONS({ "ms", &duration, 200, 20, 3000, "for each" }), .is_parallel = true);
