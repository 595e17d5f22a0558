/* The lost wakeup. */
#include <channel.h>
#include <demo.h>

static volatile bool data_ready;
static masklock_t lock;
static pid32 sleeper_pid;
static int32 woken;

static void careless_sleeper(int32 unused)
{
	if (!data_ready) {
		demo_linger();
		suspend(getpid());
	}
}

static void careless_waker(int32 unused)
{
	data_ready = true;
	woken = resume(sleeper_pid) != SYSERR;
}

static void careful_sleeper(int32 unused)
{
	masklock_acquire(&lock);
	while (!data_ready) {
		demo_linger();
		sleep_on((void *)&data_ready, &lock);
	}
	masklock_release(&lock);
}

static void careful_waker(int32 unused)
{
	masklock_acquire(&lock);
	data_ready = true;
	woken = wakeup((void *)&data_ready);
	masklock_release(&lock);
}

static void run(void)
{
	bool careful = demo_is("atomic");
	bool finished;

	data_ready = false;
	masklock_init(&lock, "lock");
	sleeper_pid =
		demo_spawn(careful ? careful_sleeper : careless_sleeper, INITPRIO, "sleeper", 0);
	demo_spawn(careful ? careful_waker : careless_waker, INITPRIO, "waker", 0);
	finished = demo_watch(1000) == DEMO_FINISHED;
	demo_result("the wakeup found %d asleep, and the sleeper %s", woken,
		    finished ? "went on" : "is stuck");
}

DEMO(lost_wakeup, "lost-wakeup", "a wakeup that comes between the test and the sleep",
     "The sleeper sees no data, and is slow to go to sleep. If the waker gets in\n"
     "between, its wakeup finds no sleeper, and no other wakeup will come.",
     VARIANTS({ "unguarded", "test, then suspend", run },
	      { "atomic", "test under a lock that sleep_on releases", run }));
