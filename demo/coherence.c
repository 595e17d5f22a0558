/* An invariant that spans two variables. */
#include <demo.h>

static int32 rounds;
static volatile uint32 a, b;
static sid32 mutex;
static bool whole;

/* Each statement is atomic by itself either way. */
static void between_statements(void)
{
	if (!whole)
		signal(mutex);
	demo_linger();
	if (!whole)
		wait(mutex);
}

static void adder(int32 unused)
{
	for (int32 round = 0; round < rounds; round++) {
		wait(mutex);
		a = a + 1;
		between_statements();
		b = b + 1;
		signal(mutex);
	}
}

static void doubler(int32 unused)
{
	for (int32 round = 0; round < rounds; round++) {
		wait(mutex);
		b = 2 * b;
		between_statements();
		a = 2 * a;
		signal(mutex);
	}
}

static void run(void)
{
	a = b = 1;
	whole = demo_is("pairs");
	mutex = demo_semaphore(1, "mutex");
	demo_spawn(adder, INITPRIO, "adder", 0);
	demo_spawn(doubler, INITPRIO, "doubler", 0);
	demo_join();
	demo_result("a = %u, b = %u, %s", a, b, a == b ? "equal" : "not equal");
}

DEMO(coherence, "coherence", "two updaters each keep a = b, and together break it",
     "One process adds 1 to a and b, the other doubles both. No update is lost, yet\n"
     "a = b survives only if each pair of statements is one critical section.",
     VARIANTS({ "statements", "the mutex guards each statement", run },
	      { "pairs", "the mutex guards both together", run }),
     OPTIONS({ "rounds", &rounds, 3, 1, 20, "updates by each" }));
