/* The dining philosophers. */
#include <condition.h>
#include <demo.h>
#include <inspect.h>

#define MAX_SEATS 16
#define LEFT(me) (((me) + seats - 1) % seats)
#define RIGHT(me) (((me) + 1) % seats)

static int32 seats, meals;
static sid32 forks[MAX_SEATS], room, table;

static void pick_up(int32 first, int32 second)
{
	wait(forks[first]);
	sleepms(2); /* reaching for the second fork */
	wait(forks[second]);
}

static void put_down(int32 me)
{
	signal(forks[me]);
	signal(forks[RIGHT(me)]);
}

static void eat(int32 me);

static void naive(int32 me)
{
	pick_up(me, RIGHT(me));
	eat(me);
	put_down(me);
}

static void four_seats(int32 me)
{
	wait(room);
	naive(me);
	signal(room);
}

static bool take_both(int32 me)
{
	bool both_free;

	wait(table);
	both_free = semcount(forks[me]) > 0 && semcount(forks[RIGHT(me)]) > 0;
	if (both_free)
		pick_up(me, RIGHT(me));
	signal(table);
	return both_free;
}

static void both_or_none(int32 me)
{
	while (!take_both(me))
		sleepms(1);
	eat(me);
	put_down(me);
}

static void asymmetric(int32 me)
{
	if (me % 2 == 0)
		pick_up(me, RIGHT(me));
	else
		pick_up(RIGHT(me), me);
	eat(me);
	put_down(me);
}

static mutex_t monitor;
static condition_t may_eat[MAX_SEATS];
static bool served[MAX_SEATS];

static void with_monitor(int32 me)
{
	mutex_lock(&monitor);
	while (served[LEFT(me)] || served[RIGHT(me)])
		condition_wait(&may_eat[me], &monitor);
	served[me] = true;
	mutex_unlock(&monitor);

	eat(me);

	mutex_lock(&monitor);
	served[me] = false;
	condition_signal(&may_eat[LEFT(me)]);
	condition_signal(&may_eat[RIGHT(me)]);
	mutex_unlock(&monitor);
}

static void (*dine)(int32 me);
static bool eating[MAX_SEATS];
static int32 eaten, clashes;

static void eat(int32 me)
{
	intmask mask = disable();

	clashes += eating[LEFT(me)] || eating[RIGHT(me)];
	eating[me] = true;
	sleepms(3);
	eating[me] = false;
	eaten++;
	restore(mask);
}

static void philosopher(int32 me)
{
	for (int32 meal = 0; meal < meals; meal++) {
		dine(me);
		sleepms(1 + demo_random(3));
	}
}

/* The kernel's full report of this deadlock is taller than a screen. */
static void print_circle(void)
{
	for_each_process(pid) {
		for (int32 fork = 0; fork < seats; fork++) {
			if (proctab[pid].prstate == PR_WAIT && proctab[pid].prsem == forks[fork])
				printf("   %s waits for fork %d, which its neighbour holds\n",
				       proctab[pid].prname, fork);
		}
	}
}

static void serve(void (*manners)(int32))
{
	uint32 start = ctr1000;

	dine = manners;
	eaten = clashes = 0;
	room = demo_semaphore(seats - 1, "room");
	table = demo_semaphore(1, "table");
	mutex_init(&monitor, "table", 0);
	for (int32 me = 0; me < seats; me++) {
		forks[me] = demo_semaphore(1, "fork");
		condition_init(&may_eat[me], "may_eat");
		served[me] = eating[me] = false;
	}
	for (int32 me = 0; me < seats; me++)
		demo_spawn(philosopher, INITPRIO, "philosopher%d", me);
	if (demo_watch(10000) == DEMO_STUCK) {
		if (output_is_on_screen())
			print_circle();
		else
			print_waits();
		demo_result("deadlock after %d meals", eaten);
	} else {
		demo_result("%d meals in %u ms%s", eaten, ctr1000 - start,
			    clashes > 0 ? ", with neighbours eating at once" : "");
	}
}

#define TABLE(manners) \
	static void run_##manners(void) \
	{ \
		serve(manners); \
	}

TABLE(naive)
TABLE(four_seats)
TABLE(both_or_none)
TABLE(asymmetric)
TABLE(with_monitor)

DEMO(philosophers, "philosophers", "the dining philosophers: a deadlock and four cures",
     "Each philosopher needs the forks on both sides, and is slow to reach the second.\n"
     "If all pick up the left one first, each waits for a neighbour for ever.",
     VARIANTS({ "naive", "left fork, then right", run_naive },
	      { "four-seats", "one seat fewer than philosophers", run_four_seats },
	      { "both-or-none", "take the forks only if both are free", run_both_or_none },
	      { "asymmetric", "odd ones start with the right fork", run_asymmetric },
	      { "monitor", "wait until neither neighbour eats", run_with_monitor }),
     OPTIONS({ "philosophers", &seats, 5, 2, MAX_SEATS, "how many" },
	     { "meals", &meals, 4, 1, 50, "for each" }));
