/* Livelock: every process is busy, and none makes progress. */
#include <demo.h>
#include <mutex.h>

static mutex_t locks[2];
static bool random_pause;
static int32 duration, retreats, finished;

static void polite(int32 first)
{
	for (;;) {
		mutex_lock(&locks[first]);
		yield(); /* the two move at the same speed */
		if (mutex_trylock(&locks[1 - first]) == OK)
			break;
		yield();
		mutex_unlock(&locks[first]);
		retreats++;
		if (random_pause)
			sleepms(1 + demo_random(8));
	}
	finished++;
	mutex_unlock(&locks[1 - first]);
	mutex_unlock(&locks[first]);
}

static void run(void)
{
	random_pause = demo_is("random");
	retreats = finished = 0;
	mutex_init(&locks[0], "left", 0);
	mutex_init(&locks[1], "right", 0);
	demo_spawn(polite, INITPRIO, "polite%d", 0);
	demo_spawn(polite, INITPRIO, "polite%d", 1);
	/* demo_watch would preempt one of the processes, and even that can break the symmetry. */
	sleepms(duration);
	demo_result("%s%d finished after %d retreats", finished == 0 ? "livelock, " : "", finished,
		    retreats);
}

DEMO(livelock, "livelock", "two processes give way to each other for ever",
     "Each takes one mutex, finds the other taken, lets go and tries again. Nobody\n"
     "is blocked and nobody gets through, until something breaks the symmetry.",
     VARIANTS({ "in-step", "try again at once", run },
	      { "random", "pause for a random time first", run }),
     OPTIONS({ "ms", &duration, 100, 50, 3000, "how long to let them try" }));
