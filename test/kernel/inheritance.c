#include "harness.h"
#include <mutex.h>
#include <semaphore_extras.h>

#define MY_PRIORITY getprio(getpid())

static mutex_t locks[8];
static sid32 sem;

static void fresh_locks(int32 options)
{
	for (int32 i = 0; i < 8; i++)
		mutex_init(&locks[i], "lock", options);
}

static void taker(int32 i)
{
	mutex_lock(&locks[i]);
	tell('0' + MY_PRIORITY % 10);
	mutex_unlock(&locks[i]);
}

static void one_lock_two_donors(void)
{
	fresh_locks(0);
	mutex_lock(&locks[0]);
	START(taker, 21, 0);
	EQUAL(MY_PRIORITY, 21);
	START(taker, 22, 0);
	EQUAL(MY_PRIORITY, 22);
	mutex_unlock(&locks[0]);
	EQUAL(MY_PRIORITY, 20);
	STORY("21");
}

static void several_locks_in_either_order(void)
{
	for (int32 first = 0; first < 2; first++) {
		fresh_locks(0);
		mutex_lock(&locks[0]);
		mutex_lock(&locks[1]);
		START(taker, 23, 0);
		START(taker, 25, 1);
		mutex_unlock(&locks[first]);
		EQUAL(MY_PRIORITY, first == 0 ? 25 : 23);
		mutex_unlock(&locks[1 - first]);
		EQUAL(MY_PRIORITY, 20);
		STORY("53");
	}
}

static void link(int32 i)
{
	mutex_lock(&locks[i]);
	mutex_lock(&locks[i - 1]);
	mutex_unlock(&locks[i - 1]);
	tell('0' + MY_PRIORITY % 10);
	mutex_unlock(&locks[i]);
	tell('a' + i);
}

static void nested(void)
{
	pid32 middle;

	fresh_locks(0);
	mutex_lock(&locks[0]);
	middle = START(link, 21, 1);
	START(taker, 22, 1);
	CHECK(MY_PRIORITY == 22 && getprio(middle) == 22);
	mutex_unlock(&locks[0]);
	STORY("22b");
}

static void a_chain_of_seven(void)
{
	fresh_locks(0);
	mutex_lock(&locks[0]);
	for (int32 i = 1; i < 8; i++) {
		START(link, 20 + i, i);
		EQUAL(MY_PRIORITY, 20 + i);
	}
	mutex_unlock(&locks[0]);
	EQUAL(MY_PRIORITY, 20);
	STORY("7777777hgfedcb");
}

static void holder_that_waits(int32 unused)
{
	mutex_lock(&locks[0]);
	wait(sem);
	tell('l');
	mutex_unlock(&locks[0]);
	tell('L');
}

static void plain_waiter(int32 unused)
{
	wait(sem);
	tell('m');
}

static void a_donation_counts_on_a_semaphore(void)
{
	fresh_locks(0);
	sem = semcreate(0);
	sempolicy(sem, WAKE_PRIORITY);
	START(plain_waiter, 23, 0);
	START(holder_that_waits, 21, 0);
	START(taker, 25, 0);
	signal(sem);
	signal(sem);
	STORY("l5Lm");
	semdelete(sem);
}

static void lowering_waits_for_the_release(void)
{
	fresh_locks(0);
	mutex_lock(&locks[0]);
	START(taker, 30, 0);
	EQUAL(chprio(getpid(), 10), 20);
	EQUAL(MY_PRIORITY, 30);
	mutex_unlock(&locks[0]);
	EQUAL(chprio(getpid(), 20), 10);
}

static void impatient(int32 i)
{
	tell(mutex_timedlock(&locks[i], 5) == TIMEOUT ? 't' : '!');
}

static void timeout_kill_and_chprio_undo_it_along_the_chain(void)
{
	pid32 donor;

	fresh_locks(0);
	mutex_lock(&locks[0]);
	START(link, 21, 1);
	START(impatient, 29, 1);
	EQUAL(MY_PRIORITY, 29);
	spin_for(8);
	EQUAL(MY_PRIORITY, 21);
	STORY("t");
	donor = START(taker, 27, 1);
	chprio(donor, 24);
	EQUAL(MY_PRIORITY, 24);
	chprio(donor, 28);
	EQUAL(MY_PRIORITY, 28);
	kill(donor);
	EQUAL(MY_PRIORITY, 21);
	mutex_unlock(&locks[0]);
	STORY("1b");
}

static void it_can_be_turned_off(void)
{
	fresh_locks(MUTEX_NO_INHERITANCE);
	mutex_lock(&locks[0]);
	START(taker, 25, 0);
	EQUAL(MY_PRIORITY, 20);
	mutex_unlock(&locks[0]);
	STORY("5");
}

process main(void)
{
	RUN(one_lock_two_donors);
	RUN(several_locks_in_either_order);
	RUN(nested);
	RUN(a_chain_of_seven);
	RUN(a_donation_counts_on_a_semaphore);
	RUN(lowering_waits_for_the_release);
	RUN(timeout_kill_and_chprio_undo_it_along_the_chain);
	RUN(it_can_be_turned_off);
	return kprintf("done\n");
}
