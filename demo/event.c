/* An interrupt handler wakes a process. */
#include <condition.h>
#include <demo.h>
#include <event.h>

#define INTERVAL 3 /* milliseconds between interrupts */

static int32 interrupts, service_time;
static bool use_semaphore;
static sid32 pending;
static mutex_t mutex;
static condition_t arrived;
static int32 ticks, raised, served;

/* Runs in the clock's interrupt, which plays the part of a device. It may wake a process, but it
 * must not wait. */
static void handler(enum event event, int32 unused, int32 also_unused)
{
	if (raised == interrupts || ++ticks % INTERVAL != 0)
		return;
	raised++;
	if (use_semaphore)
		signal(pending);
	else
		condition_signal(&arrived);
}

static void driver(int32 unused)
{
	mutex_lock(&mutex);
	for (;;) {
		if (use_semaphore)
			wait(pending);
		else
			condition_wait(&arrived, &mutex);
		served++;
		demo_work(1000 * service_time);
	}
}

static void run(void)
{
	static struct listener listener = { .events = EVENT_TICK, .hear = handler };

	ticks = raised = served = 0;
	use_semaphore = demo_is("semaphore");
	pending = demo_semaphore(0, "pending");
	mutex_init(&mutex, "mutex", 0);
	condition_init(&arrived, "arrived");
	demo_spawn(driver, INITPRIO, "driver", 0);
	demo_listen(&listener);
	sleepms(INTERVAL * interrupts + 1);
	demo_watch(10000);
	demo_result("%d of %d interrupts served", served, raised);
}

DEMO(event, "event", "a semaphore remembers a signal; a condition does not",
     "A handler wakes a driver every 3 ms, but the driver takes longer than that.\n"
     "Signals that come while it is busy add up in a semaphore, and vanish otherwise.",
     VARIANTS({ "semaphore", "the handler signals a semaphore", run },
	      { "condition", "the handler signals a condition", run }),
     OPTIONS({ "interrupts", &interrupts, 12, 2, 200, "how many come" },
	     { "service", &service_time, 7, 1, 20, "milliseconds to serve one" }));
