/* Mutual exclusion with the processor's help. system/sync/spinlock.c has the reusable forms. */
#include "support/contest.h"
#include <atomic.h>

static int32 processes, rounds;
static volatile int32 locked, waiting[MAX_CONTESTANTS];
static intmask masks[MAX_CONTESTANTS];

static void masking_enter(int32 me)
{
	masks[me] = disable();
}

static void masking_leave(int32 me)
{
	restore(masks[me]);
}

static void test_and_set_enter(int32 me)
{
	while (test_and_set(&locked))
		spins++;
}

static void swap_enter(int32 me)
{
	int32 key = TRUE;

	while ((key = atomic_swap(&locked, key)))
		spins++;
}

static void exchange_enter(int32 me)
{
	while (compare_and_exchange(&locked, FALSE, TRUE) != FALSE)
		spins++;
}

static void unlock(int32 me)
{
	locked = FALSE;
}

static void bounded_enter(int32 me)
{
	waiting[me] = TRUE;
	while (waiting[me] && test_and_set(&locked))
		spins++;
	waiting[me] = FALSE;
}

static void bounded_leave(int32 me)
{
	int32 next = (me + 1) % processes;

	while (next != me && !waiting[next])
		next = (next + 1) % processes;
	if (next == me)
		locked = FALSE;
	else
		waiting[next] = FALSE;
}

static void short_section(void)
{
	demo_work_about(500);
}

#define LOCK(name, leave) \
	static void run_##name(void) \
	{ \
		locked = FALSE; \
		memset((void *)waiting, 0, sizeof waiting); \
		contest((struct protocol){ name##_enter, leave }, processes, rounds, \
			short_section); \
	}

LOCK(masking, masking_leave)
LOCK(test_and_set, unlock)
LOCK(swap, unlock)
LOCK(exchange, unlock)
LOCK(bounded, bounded_leave)

DEMO(hardware_locks, "hardware-locks", "masking, and spin locks on atomic instructions",
     "All of these give mutual exclusion. Compare the wasted spins, and how often\n"
     "others enter while one process waits: only the last spin lock bounds that.",
     VARIANTS({ "masking", "disable and restore", run_masking },
	      { "test-and-set", "spin on test_and_set", run_test_and_set },
	      { "swap", "spin on xchg with a local key", run_swap },
	      { "cmpxchg", "spin on compare-and-exchange", run_exchange },
	      { "bounded", "test-and-set, passed on in turn", run_bounded }),
     OPTIONS({ "processes", &processes, 4, 2, MAX_CONTESTANTS, "how many compete" },
	     { "rounds", &rounds, 24, 3, 200, "entries by the first process" }));
