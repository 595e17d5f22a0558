/* Starvation by a semaphore's wake policy. */
#include <demo.h>
#include <semaphore_extras.h>

static int32 duration, turns[3];
static sid32 resource;

static void user(int32 me)
{
	for (;;) {
		wait(resource);
		turns[me]++;
		sleepms(2);
		signal(resource);
	}
}

static void run(void)
{
	resource = demo_semaphore(1, "resource");
	sempolicy(resource, demo_is("priority") ? WAKE_PRIORITY : WAKE_FIFO);
	for (int32 me = 0; me < 3; me++) {
		turns[me] = 0;
		demo_spawn(user, me < 2 ? 30 : 20, me < 2 ? "high%d" : "low", me);
	}
	demo_watch(duration);
	demo_result("turns %d, %d and %d%s", turns[0], turns[1], turns[2],
		    turns[2] == 0 ? ", low starved" : "");
}

DEMO(starvation, "starvation", "waking by priority starves; waking in order does not",
     "Two high-priority processes and a low one share a semaphore. One of the high\n"
     "ones is always waiting, so by priority the low one's turn never comes.",
     VARIANTS({ "priority", "signal wakes the most urgent waiter", run },
	      { "fifo", "signal wakes the oldest", run }),
     OPTIONS({ "ms", &duration, 100, 20, 3000, "for how long" }));
