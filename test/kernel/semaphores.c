/* Counting semaphores: their counts, and the order in which waiters run. */
#include "harness.h"
#include <limits.h>
#include <semaphore_extras.h>

static sid32 sem;

static void waiter(int32 letter)
{
	tell(wait(sem) == OK ? letter : '!');
}

static void counts_do_not_overflow(void)
{
	sem = semcreate(INT_MAX - 1);
	CHECK(signaln(sem, 2) == SYSERR && signal(sem) == OK && signal(sem) == SYSERR);
	EQUAL(semcount(sem), INT_MAX);
	CHECK(semreset(sem, -1) == SYSERR && signaln(sem, 0) == SYSERR);
	semreset(sem, 0);
	START(waiter, HIGH, 'a');
	EQUAL(signaln(sem, INT_MAX), OK);
	EQUAL(semcount(sem), INT_MAX - 1);
	semdelete(sem);
	STORY("a");
}

static void a_unit_goes_to_the_waiter_not_the_next_caller(void)
{
	sem = semcreate(0);
	START(waiter, LOW, 'a');
	sleepms(1);
	signal(sem);
	EQUAL(semcount(sem), 0);
	START(waiter, HIGH, 'b');
	sleepms(1);
	STORY("a");
	semdelete(sem);
	STORY("b");
}

static void the_semaphore_table_fills_and_empties(void)
{
	static sid32 made[NSEM];
	int32 count = 0;

	while ((made[count] = semcreate(1)) != SYSERR)
		count++;
	CHECK(count >= 120);
	EQUAL(ptcreate(1), SYSERR);
	while (count > 0)
		semdelete(made[--count]);
}

static void waiters_leave_in_order_of_arrival(void)
{
	sem = semcreate(1);
	for (int32 i = 0; i < 4; i++) {
		START(waiter, HIGH + i, 'a' + i);
		EQUAL(semtab[sem].scount, -i);
	}
	for (int32 i = 0; i < 4; i++) {
		signal(sem);
		tell('m');
	}
	STORY("abmcmdmm");
	EQUAL(semcount(sem), 1);
	semdelete(sem);
}

static void start_three_waiters(void)
{
	for (int32 i = 0; i < 3; i++)
		START(waiter, HIGH + i, 'a' + i);
}

/* The last waiter has the highest priority, so it runs first only if all were ready by then. */
static void waiters_released_together_run_by_priority(void)
{
	sem = semcreate(0);
	start_three_waiters();
	EQUAL(signaln(sem, 2), OK);
	STORY("ba");
	EQUAL(signaln(sem, 3), OK);
	STORY("c");
	EQUAL(semcount(sem), 2);

	semreset(sem, 0);
	start_three_waiters();
	EQUAL(semreset(sem, 4), OK);
	STORY("cba");
	EQUAL(semcount(sem), 4);

	semreset(sem, 0);
	start_three_waiters();
	EQUAL(semdelete(sem), OK);
	STORY("cba");
}

static void a_signal_hands_over_to_an_equal(void)
{
	sem = semcreate(0);
	START(waiter, INITPRIO, 'a');
	signal(sem);
	tell('m');
	STORY("am");
	semdelete(sem);
}

static void an_unused_semaphore_refuses_every_call(void)
{
	sid32 bad[] = { -1, NSEM, INT_MIN, semcreate(1) };

	semdelete(bad[3]);
	for (int32 i = 0; i < 4; i++) {
		CHECK(wait(bad[i]) == SYSERR && signal(bad[i]) == SYSERR);
		CHECK(signaln(bad[i], 1) == SYSERR && semcount(bad[i]) == SYSERR);
		CHECK(semreset(bad[i], 1) == SYSERR && semdelete(bad[i]) == SYSERR);
	}
	EQUAL(semcreate(-1), SYSERR);
	sem = semcreate(0);
	CHECK(sem != bad[3]);
	semdelete(sem);
}

static void a_wake_policy_ends_with_its_semaphore(void)
{
	sid32 first = semcreate(0);

	sempolicy(first, WAKE_PRIORITY);
	semdelete(first);
	while ((sem = semcreate(0)) != first)
		semdelete(sem);
	start_three_waiters();
	for (int32 i = 0; i < 3; i++)
		signal(sem);
	STORY("abc");
	semdelete(sem);
}

process main(void)
{
	RUN(counts_do_not_overflow);
	RUN(a_unit_goes_to_the_waiter_not_the_next_caller);
	RUN(the_semaphore_table_fills_and_empties);
	RUN(waiters_leave_in_order_of_arrival);
	RUN(waiters_released_together_run_by_priority);
	RUN(a_signal_hands_over_to_an_equal);
	RUN(an_unused_semaphore_refuses_every_call);
	RUN(a_wake_policy_ends_with_its_semaphore);
	return kprintf("done\n");
}
