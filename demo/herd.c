/* The thundering herd. */
#include <condition.h>
#include <demo.h>

static int32 workers, jobs;
static mutex_t mutex;
static condition_t job_posted;
static int32 pending, done, wakeups;

static void worker(int32 me)
{
	mutex_lock(&mutex);
	for (;;) {
		while (pending == 0) {
			condition_wait(&job_posted, &mutex);
			wakeups++;
		}
		pending--;
		done++;
	}
}

static void boss(int32 wake_all)
{
	for (int32 job = 0; job < jobs; job++) {
		sleepms(2);
		mutex_lock(&mutex);
		pending++;
		(wake_all ? condition_broadcast : condition_signal)(&job_posted);
		mutex_unlock(&mutex);
	}
}

static void run(void)
{
	pending = done = wakeups = 0;
	mutex_init(&mutex, "mutex", 0);
	condition_init(&job_posted, "job_posted");
	for (int32 me = 0; me < workers; me++)
		demo_spawn(worker, INITPRIO, "worker%d", me);
	demo_spawn(boss, INITPRIO - 1, "boss", demo_is("all"));
	demo_watch(10000);
	demo_result("%d wake-ups for %d jobs", wakeups, done);
}

DEMO(herd, "herd", "waking every waiter for a job that needs only one",
     "Each job needs one worker. Waking them all makes the rest take the mutex,\n"
     "find nothing to do, and go back to sleep.",
     VARIANTS({ "all", "broadcast", run }, { "one", "signal", run }),
     OPTIONS({ "workers", &workers, 10, 1, 60, "how many wait" },
	     { "jobs", &jobs, 20, 1, 1000, "how many are posted" }));
