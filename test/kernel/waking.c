/* Whom the locks wake, that a waiter of higher priority runs at once, and when a wait times out. */
#include "harness.h"
#include <barrier.h>
#include <channel.h>
#include <condition.h>
#include <resources.h>
#include <rwlock.h>
#include <semaphore_extras.h>

static mutex_t mutex;
static condition_t condition;
static rwlock_t rwlock;
static barrier_t barrier;
static masklock_t masking;
static resources_t bank;

/* The most urgent goes first, and the oldest among equals, so the order is "bdac". */
static void start_four(void (*function)(int32))
{
	for (int32 i = 0; i < 4; i++)
		START(function, HIGH + i % 2, 'a' + i);
}

static void locker(int32 letter)
{
	mutex_lock(&mutex);
	tell(letter);
	mutex_unlock(&mutex);
}

static void a_mutex_goes_to_the_most_urgent_waiter(void)
{
	mutex_init(&mutex, "mutex", MUTEX_NO_INHERITANCE);
	mutex_lock(&mutex);
	start_four(locker);
	mutex_unlock(&mutex);
	STORY("bdac");
}

static void condition_waiter(int32 letter)
{
	mutex_lock(&mutex);
	condition_wait(&condition, &mutex);
	tell(letter);
	mutex_unlock(&mutex);
}

static void a_signal_goes_to_the_most_urgent_waiter(void)
{
	mutex_init(&mutex, "mutex", 0);
	condition_init(&condition, "condition");
	start_four(condition_waiter);
	for (int32 i = 0; i < 4; i++) {
		condition_signal(&condition);
		tell('m');
	}
	STORY("bmdmamcm");
}

static void reader(int32 letter)
{
	rwlock_read(&rwlock);
	tell(letter);
	rwlock_unlock(&rwlock);
}

static void a_reader_that_is_let_in_runs_at_once(void)
{
	rwlock_init(&rwlock, "rwlock", RWLOCK_FAIR);
	rwlock_write(&rwlock);
	START(reader, HIGH, 'a');
	rwlock_unlock(&rwlock);
	STORY("a");
	rwlock_write(&rwlock);
	START(reader, HIGH, 'b');
	rwlock_downgrade(&rwlock);
	STORY("b");
	rwlock_unlock(&rwlock);
}

static void channel_sleeper(int32 letter)
{
	masklock_acquire(&masking);
	sleep_on(&masking, &masking);
	masklock_release(&masking);
	tell(letter);
}

static void sleepers_on_a_channel_run_at_once(void)
{
	masklock_init(&masking, "masking");
	start_four(channel_sleeper);
	wakeup(&masking);
	STORY("bdac");
}

static void party(int32 letter)
{
	tell(barrier_wait(&barrier) == OK ? letter : '!');
}

static void the_parties_at_a_barrier_run_at_once(void)
{
	barrier_init(&barrier, "barrier", 5);
	start_four(party);
	STORY("");
	party('m');
	STORY("bdacm");
}

static void borrower(int32 letter)
{
	tell(resources_request(&bank, (int32[]){ 1 }) == OK ? letter : '!');
}

static void released_units_go_to_a_waiter_at_once(void)
{
	resources_init(&bank, "bank", DETECT_DEADLOCK, 1, (int32[]){ 1 });
	borrower('m');
	START(borrower, HIGH, 'a');
	resources_release(&bank, (int32[]){ 1 });
	STORY("ma");
	resources_delete(&bank);
}

static void hold_one_kind_and_want_the_other(int32 unused)
{
	resources_request(&bank, (int32[]){ 0, 1 });
	resources_request(&bank, (int32[]){ 1, 0 });
}

static void a_request_that_timed_out_is_no_part_of_a_deadlock(void)
{
	pid32 stuck[MAX_CLIENTS];

	resources_init(&bank, "bank", DETECT_DEADLOCK, 2, (int32[]){ 1, 1 });
	resources_request(&bank, (int32[]){ 1, 0 });
	START(hold_one_kind_and_want_the_other, HIGH, 0);
	for (int32 milliseconds = 0; milliseconds < 2; milliseconds++) {
		EQUAL(resources_timedrequest(&bank, (int32[]){ 0, 1 }, milliseconds), TIMEOUT);
		EQUAL(resources_deadlocked(&bank, stuck), 0);
	}
	resources_delete(&bank);
}

static void barger(int32 rounds)
{
	while (rounds-- > 0) {
		mutex_lock(&mutex);
		sleepms(2);
		mutex_unlock(&mutex);
	}
}

#define TIMES_OUT_AFTER(milliseconds, call) \
	do { \
		uint32 start = ctr1000; \
		EQUAL(call, TIMEOUT); \
		EQUAL(ctr1000 - start, milliseconds); \
	} while (0)

static void losing_a_barging_mutex_does_not_restart_the_time_limit(void)
{
	mutex_init(&mutex, "mutex", MUTEX_BARGING);
	START(barger, HIGH, 10);
	TIMES_OUT_AFTER(7, mutex_timedlock(&mutex, 7));
}

static void a_time_limit_is_exact(void)
{
	sid32 sem = semcreate(0);

	TIMES_OUT_AFTER(1, semtimedwait(sem, 1));
	TIMES_OUT_AFTER(4, semtimedwait(sem, 4));
	barrier_init(&barrier, "barrier", 2);
	TIMES_OUT_AFTER(0, barrier_timedwait(&barrier, 0));
	TIMES_OUT_AFTER(3, barrier_timedwait(&barrier, 3));
	semdelete(sem);
}

process main(void)
{
	RUN(a_mutex_goes_to_the_most_urgent_waiter);
	RUN(a_signal_goes_to_the_most_urgent_waiter);
	RUN(a_reader_that_is_let_in_runs_at_once);
	RUN(sleepers_on_a_channel_run_at_once);
	RUN(the_parties_at_a_barrier_run_at_once);
	RUN(released_units_go_to_a_waiter_at_once);
	RUN(a_request_that_timed_out_is_no_part_of_a_deadlock);
	RUN(losing_a_barging_mutex_does_not_restart_the_time_limit);
	RUN(a_time_limit_is_exact);
	return kprintf("done\n");
}
