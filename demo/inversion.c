/* Priority inversion. */
#include <demo.h>
#include <mutex.h>

static int32 section, distraction;
static mutex_t mutex;
static uint32 start, delay;

static void say(const char *news)
{
	printf("   %3u ms  %-6s (priority %d) %s\n", ctr1000 - start, proctab[currpid].prname,
	       getprio(getpid()), news);
}

static void low(int32 unused)
{
	mutex_lock(&mutex);
	say("has the mutex");
	demo_work(1000 * section);
	say("unlocks");
	mutex_unlock(&mutex);
}

static void medium(int32 unused)
{
	sleepms(3);
	say("starts a long job");
	demo_work(1000 * distraction);
	say("is done");
}

static void high(int32 unused)
{
	sleepms(2);
	say("wants the mutex");
	delay = ctr1000;
	mutex_lock(&mutex);
	delay = ctr1000 - delay;
	say("has the mutex");
	mutex_unlock(&mutex);
}

static void run(void)
{
	mutex_init(&mutex, "mutex", demo_is("inheritance") ? 0 : MUTEX_NO_INHERITANCE);
	start = ctr1000;
	demo_spawn(high, 30, "high", 0);
	demo_spawn(medium, 20, "medium", 0);
	demo_spawn(low, 10, "low", 0);
	demo_join();
	demo_result("high waited %u ms", delay);
}

DEMO(inversion, "inversion", "a medium priority delays a high one that waits for a low one",
     "High waits for a mutex that low holds. Medium needs no mutex, but keeps low\n"
     "from running, unless low inherits high's priority until it unlocks.",
     VARIANTS({ "plain", "no inheritance", run },
	      { "inheritance", "the holder runs at its waiter's priority", run }),
     OPTIONS({ "section", &section, 10, 5, 500, "milliseconds that low holds the mutex" },
	     { "medium", &distraction, 50, 1, 2000, "milliseconds of medium's job" }));
