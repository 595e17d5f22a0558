/* The calls that do not block. */
#include "masks.h"

static volatile int turns;

static void count_down_and_up(void)
{
	sid32 sem = semcreate(3), other = semcreate(100000);

	for (int count = 2; count >= 0; count--) {
		assert(gives(wait(sem), OK));
		assert(semcount(sem) == count);
	}
	for (int count = 1; count <= 5; count++) {
		assert(gives(signal(sem), OK));
		assert(semcount(sem) == count);
	}
	assert(gives(wait(other), OK) && semcount(other) == 99999);
	assert(gives(signal(other), OK) && semcount(other) == 100000);
}

static void give_bad_ids(void)
{
	for (int i = 0; i < BAD_IDS; i++) {
		assert(gives(wait(bad_ids[i]), SYSERR));
		assert(gives(signal(bad_ids[i]), SYSERR));
	}
}

static void count_turns(void)
{
	for (;;) {
		turns++;
		yield();
	}
}

/* The rival has main's priority, so any call of resched would let it run. */
static void signal_without_waiters(void)
{
	sid32 sem = semcreate(0);
	intmask mask = disable();
	pid32 rival = create(count_turns, 4096, 20, "rival", 0);

	resume(rival);
	turns = 0;
	signal(sem);
	assert(turns == 0 && "signal does not reschedule if no process waits");
	kill(rival);
	restore(mask);
}

process main(void)
{
	run_enabled_and_masked(count_down_and_up);
	run_enabled_and_masked(give_bad_ids);
	signal_without_waiters();
	return OK;
}
