/* Mutual exclusion for two processes with loads and stores alone: five failures, two solutions. */
#include "support/contest.h"
#include <atomic.h>

static volatile int32 busy, turn, flag[2];

static void one_flag_enter(int32 me)
{
	while (busy)
		spins++;
	demo_linger();
	busy = TRUE;
}

static void one_flag_leave(int32 me)
{
	busy = FALSE;
}

static void alternation_enter(int32 me)
{
	while (turn != me)
		spins++;
}

static void alternation_leave(int32 me)
{
	turn = 1 - me;
}

static void lower_flag(int32 me)
{
	flag[me] = FALSE;
}

static void test_then_set_enter(int32 me)
{
	while (flag[1 - me])
		spins++;
	demo_linger();
	flag[me] = TRUE;
}

static void set_then_test_enter(int32 me)
{
	flag[me] = TRUE;
	demo_linger();
	while (flag[1 - me])
		spins++;
}

/* The yield keeps the two processes in step, like two processors of equal speed. */
static void back_off_enter(int32 me)
{
	flag[me] = TRUE;
	demo_linger();
	while (flag[1 - me]) {
		flag[me] = FALSE;
		spins++;
		flag[me] = TRUE;
		yield();
	}
}

static void dekker_enter(int32 me)
{
	flag[me] = TRUE;
	memory_barrier();
	demo_linger();
	while (flag[1 - me]) {
		if (turn != me) {
			flag[me] = FALSE;
			while (turn != me)
				spins++;
			flag[me] = TRUE;
			memory_barrier();
		}
		spins++;
	}
}

static void dekker_leave(int32 me)
{
	turn = 1 - me;
	flag[me] = FALSE;
}

static void peterson_enter(int32 me)
{
	flag[me] = TRUE;
	demo_linger();
	turn = 1 - me;
	memory_barrier();
	while (flag[1 - me] && turn != me)
		spins++;
}

static int32 rounds;

#define ATTEMPT(name, leave) \
	static void run_##name(void) \
	{ \
		busy = turn = flag[0] = flag[1] = 0; \
		contest((struct protocol){ name##_enter, leave }, 2, rounds, demo_linger); \
	}

ATTEMPT(one_flag, one_flag_leave)
ATTEMPT(alternation, alternation_leave)
ATTEMPT(test_then_set, lower_flag)
ATTEMPT(set_then_test, lower_flag)
ATTEMPT(back_off, lower_flag)
ATTEMPT(dekker, dekker_leave)
ATTEMPT(peterson, lower_flag)

DEMO(mutex_attempts, "mutex-attempts", "from one shared flag to Dekker and Peterson",
     "Two processes guard a critical section with plain variables. Each pauses at\n"
     "its protocol's weakest point until the clock preempts it. One stops early.",
     VARIANTS({ "one-flag", "wait until busy is clear, then set it", run_one_flag },
	      { "alternation", "wait for my turn", run_alternation },
	      { "test-then-set", "wait for the other's flag, then raise mine", run_test_then_set },
	      { "set-then-test", "raise my flag, then wait for the other's", run_set_then_test },
	      { "back-off", "lower my flag for a moment if both are up", run_back_off },
	      { "dekker", "back off only if it is not my turn", run_dekker },
	      { "peterson", "raise my flag, and give the turn away", run_peterson }),
     OPTIONS({ "rounds", &rounds, 6, 6, 100, "entries by the first process" }));
