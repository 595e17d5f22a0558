/* Five processes take turns. */
#include <demo.h>
#include <monitor.h>

#define PLAYERS 5

static int32 rounds;
static monitor_t monitor;
static condition_t my_turn[PLAYERS];
static int32 turns_taken, wakeups;
static syscall (*notify)(monitor_t *);

static void one_wait_set(int32 me)
{
	monitor_enter(&monitor);
	for (int32 round = 0; round < rounds; round++) {
		for (; turns_taken % PLAYERS != me; wakeups++)
			monitor_wait(&monitor);
		turns_taken++;
		notify(&monitor);
	}
	monitor_exit(&monitor);
}

static void condition_each(int32 me)
{
	monitor_enter(&monitor);
	for (int32 round = 0; round < rounds; round++) {
		for (; turns_taken % PLAYERS != me; wakeups++)
			condition_wait(&my_turn[me], &monitor.entry_set);
		turns_taken++;
		condition_signal(&my_turn[turns_taken % PLAYERS]);
	}
	monitor_exit(&monitor);
}

static void run(void)
{
	bool stuck;

	turns_taken = wakeups = 0;
	notify = demo_is("notify") ? monitor_notify : monitor_notify_all;
	monitor_init(&monitor, "game");
	for (int32 me = 0; me < PLAYERS; me++)
		condition_init(&my_turn[me], "my_turn");
	/* The players arrive in reverse order, so the oldest waiter is not the one whose turn is
	 * next. */
	for (int32 me = PLAYERS; me-- > 0; sleepms(1))
		demo_spawn(demo_is("conditions") ? condition_each : one_wait_set, INITPRIO,
			   "player%d", me);
	stuck = demo_watch(5000) != DEMO_FINISHED;
	demo_result("%s%d turns, %d wake-ups", stuck ? "stuck after " : "", turns_taken, wakeups);
}

DEMO(turns, "turns", "notify wakes the wrong waiter; notify all wakes too many",
     "Five players wait in one monitor, each for its own turn. A single notify may\n"
     "wake one whose turn it is not, who goes back to sleep, and then all are asleep.",
     VARIANTS({ "notify", "wake one", run }, { "notify-all", "wake all", run },
	      { "conditions", "a condition for each player", run }),
     OPTIONS({ "rounds", &rounds, 4, 1, 500, "turns for each" }));
