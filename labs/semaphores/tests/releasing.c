/* The waiters have a higher priority than main, so they run as soon as the call lets them. */
#include "masks.h"

#define WAITERS 40
#define EQUALS 3
#define NEW_COUNT 100000

static sid32 sem;
static pid32 waiters[WAITERS];
static int released;

static void waiter(int place, bool is_deleted)
{
	assert(gives(wait(sem), OK));
	for (int i = 0; i < WAITERS; i++)
		assert(proctab[waiters[i]].prstate != PR_WAIT);
	assert(is_deleted ? semtab[sem].sstate == S_FREE : semcount(sem) == NEW_COUNT);
	assert(place == released);
	released++;
}

static void start_waiters(bool is_deleted)
{
	sem = semcreate(0);
	released = 0;
	/* Each has a lower priority than the one before, so their order is certain. */
	for (int i = 0; i < WAITERS; i++) {
		waiters[i] = create(waiter, 4096, 30 + WAITERS - i, "waiter", 2, i, is_deleted);
		resume(waiters[i]);
	}
}

static void delete_with_waiters(void)
{
	start_waiters(true);
	assert(gives(semdelete(sem), OK));
	assert(released == WAITERS);
	assert(gives(semdelete(sem), SYSERR));
	assert(gives(semreset(sem, 1), SYSERR));
}

static void reset_with_waiters(void)
{
	start_waiters(false);
	assert(gives(semreset(sem, -1), SYSERR));
	assert(released == 0 && semcount(sem) == -WAITERS);
	assert(gives(semreset(sem, NEW_COUNT), OK));
	assert(released == WAITERS && semcount(sem) == NEW_COUNT);
	assert(gives(semreset(sem, 0), OK));
	assert(semcount(sem) == 0);
}

/* Interrupts are masked, so that the clock cannot change the order. */
static void equal_waiter(int place)
{
	intmask mask = disable();

	wait(sem);
	assert(place == released && "waiters are released oldest first");
	released++;
	restore(mask);
}

static void release_equals_while_deferred(bool is_deleted)
{
	sem = semcreate(0);
	released = 0;
	for (int i = 0; i < EQUALS; i++)
		resume(create(equal_waiter, 4096, 30, "waiter", 1, i));
	resched_cntl(DEFER_START);
	assert((is_deleted ? semdelete(sem) : semreset(sem, 0)) == OK);
	assert(released == 0 && Defer.ndefers == 1 && "the caller's deferral goes on");
	resched_cntl(DEFER_STOP);
	assert(released == EQUALS);
}

static void give_bad_ids(void)
{
	for (int i = 0; i < BAD_IDS; i++) {
		assert(gives(semdelete(bad_ids[i]), SYSERR));
		assert(gives(semreset(bad_ids[i], 0), SYSERR));
	}
}

static void use_each_entry_again(void)
{
	for (int i = 0; i < 2 * NSEM; i++) {
		sem = semcreate(i % 3);
		assert(sem != SYSERR);
		assert(gives(semdelete(sem), OK));
	}
}

process main(void)
{
	run_enabled_and_masked(delete_with_waiters);
	run_enabled_and_masked(reset_with_waiters);
	run_enabled_and_masked(give_bad_ids);
	release_equals_while_deferred(true);
	release_equals_while_deferred(false);
	use_each_entry_again();
	assert(Defer.ndefers == 0);
	return OK;
}
