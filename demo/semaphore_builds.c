/* Four ways to build a semaphore. */
#include <channel.h>
#include <condition.h>
#include <demo.h>
#include <spinlock.h>

static volatile int32 value;

static spinlock_t spin_guard;

static void spinning_down(void)
{
	spin_lock(&spin_guard);
	while (value == 0)
		continue;
	value--;
	spin_unlock(&spin_guard);
}

static void spinning_up(void)
{
	spin_lock(&spin_guard);
	value++;
	spin_unlock(&spin_guard);
}

static masklock_t guard;

static void rechecking_down(void)
{
	masklock_acquire(&guard);
	while (value == 0)
		sleep_on((void *)&value, &guard);
	value--;
	masklock_release(&guard);
}

static void rechecking_up(void)
{
	masklock_acquire(&guard);
	value++;
	wakeup((void *)&value);
	masklock_release(&guard);
}

/* Each waiter sleeps on a channel of its own. A signal gives the unit straight to a waiter, without
 * adding it to value. */
static char places[NPROC];
static int32 joined, served;

static void handoff_down(void)
{
	masklock_acquire(&guard);
	if (--value < 0)
		sleep_on(&places[joined++ % NPROC], &guard);
	masklock_release(&guard);
}

static void handoff_up(void)
{
	masklock_acquire(&guard);
	if (value++ < 0)
		wakeup(&places[served++ % NPROC]);
	masklock_release(&guard);
}

static mutex_t mutex;
static condition_t positive;

static void condition_down(void)
{
	mutex_lock(&mutex);
	while (value == 0)
		condition_wait(&positive, &mutex);
	value--;
	mutex_unlock(&mutex);
}

static void condition_up(void)
{
	mutex_lock(&mutex);
	value++;
	condition_signal(&positive);
	mutex_unlock(&mutex);
}

static void (*down)(void), (*up)(void);
static int32 rounds, entries, overtaken;

static void hasty(int32 unused)
{
	for (; entries < rounds; up()) {
		down();
		entries++;
		sleepms(2);
	}
}

static void patient(int32 unused)
{
	int32 before = entries;

	down();
	overtaken = entries - before;
	up();
}

static void compare(void (*build_down)(void), void (*build_up)(void))
{
	down = build_down;
	up = build_up;
	value = 1;
	entries = joined = served = spin_guard.locked = 0;
	masklock_init(&guard, "guard");
	mutex_init(&mutex, "mutex", 0);
	condition_init(&positive, "positive");
	demo_spawn(hasty, INITPRIO + 1, "hasty", 0);
	demo_spawn(patient, INITPRIO, "patient", 0);
	if (demo_watch(3 * rounds + 50) == DEMO_FINISHED)
		demo_result("the waiter was overtaken %d times", overtaken);
	else
		demo_result("deadlock with the guard %s and the value %d",
			    spin_guard.locked ? "held" : "free", value);
}

#define BUILD(name) \
	static void run_##name(void) \
	{ \
		compare(name##_down, name##_up); \
	}

BUILD(spinning)
BUILD(rechecking)
BUILD(handoff)
BUILD(condition)

DEMO(semaphore_builds, "semaphore-builds", "a semaphore built four ways, one of them fair",
     "A hasty process takes the semaphore again the moment it has given it back,\n"
     "while a patient one waits. Watch whether the patient one is overtaken.",
     VARIANTS({ "spinning", "wait for the value while holding the guard", run_spinning },
	      { "rechecking", "sleep, and test the value again on waking", run_rechecking },
	      { "hand-off", "give the unit straight to the oldest waiter", run_handoff },
	      { "condition", "rechecking, with a mutex and a condition", run_condition }),
     OPTIONS({ "rounds", &rounds, 10, 2, 500, "entries by the hasty process" }));
