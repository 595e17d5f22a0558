/* A getter whose priority is above main's 20 runs until it blocks. There is only one future. */
#include "reusing.h"
#include <xinu.h>

#define MANY 40
#define NOT_YET 0
#define UNTOUCHED 77

static fid32 future;
static status result_of[NPROC];
static int32 value_of[NPROC];
static pid32 first_to_return;

static void getter(void)
{
	result_of[getpid()] = future_get(future, &value_of[getpid()]);
	if (first_to_return == EMPTY)
		first_to_return = getpid();
}

static pid32 start_waiting(void (*function)(void), pri16 priority)
{
	pid32 pid = create(function, 4096, priority, "getter", 0);

	result_of[pid] = NOT_YET;
	value_of[pid] = UNTOUCHED;
	resume(pid);
	assert(proctab[pid].prstate == PR_FUTURE);
	return pid;
}

static bool8 got(pid32 pid, int32 value)
{
	return result_of[pid] == OK && value_of[pid] == value;
}

static bool8 was_refused(pid32 pid)
{
	return result_of[pid] == SYSERR && value_of[pid] == UNTOUCHED;
}

static void renew_future(void)
{
	assert(future_delete(future) == OK);
	assert(future_create() == future);
}

static void set_wakes_all(void)
{
	pid32 low = start_waiting(getter, 30), high = start_waiting(getter, 50);
	pid32 middle = start_waiting(getter, 40);

	first_to_return = EMPTY;
	assert(future_set(future, SYSERR) == OK);
	assert(got(low, SYSERR) && got(middle, SYSERR) && got(high, SYSERR));
	assert(first_to_return == high);
	renew_future();
}

static void delete_wakes_all(void)
{
	pid32 low = start_waiting(getter, 30), high = start_waiting(getter, 40);

	first_to_return = EMPTY;
	renew_future();
	assert(was_refused(low) && was_refused(high) && first_to_return == high);
}

static void many_wake(bool8 is_set)
{
	pid32 getters[MANY];

	for (int32 i = 0; i < MANY; i++)
		getters[i] = start_waiting(getter, (pri16)(30 + i));
	first_to_return = EMPTY;
	if (is_set)
		assert(future_set(future, 123456789) == OK);
	renew_future();
	assert(first_to_return == getters[MANY - 1]);
	for (int32 i = 0; i < MANY; i++)
		assert(is_set ? got(getters[i], 123456789) : was_refused(getters[i]));
}

static void getter_is_killed(void)
{
	pid32 first = start_waiting(getter, 30), victim = start_waiting(getter, 30);
	pid32 last = start_waiting(getter, 30), heir;

	assert(kill(victim) == OK);
	while ((heir = create(getter, 4096, 30, "heir", 0)) != victim)
		kill(heir);
	assert(future_set(future, 5) == OK);
	assert(got(first, 5) && got(last, 5));
	assert(value_of[victim] == UNTOUCHED && proctab[heir].prstate == PR_SUSP);
	kill(heir);
	renew_future();
}

static void woken_getter_is_killed(void)
{
	pid32 victim = start_waiting(getter, 30);

	chprio(victim, 10);
	assert(future_set(future, 5) == OK && kill(victim) == OK);
	assert(value_of[victim] == UNTOUCHED && "a killed waiter's value is never written");
	renew_future();
}

static void get_and_set(void)
{
	getter();
	assert(future_set(future, 1) == SYSERR && "a future is unused before its waiters run");
}

static void delete_finishes_first(void)
{
	pid32 pid = start_waiting(get_and_set, 30);

	renew_future();
	assert(was_refused(pid));
}

/* With priority 10 a woken getter does not run until main raises it again. */
static void getters_run_late(void)
{
	pid32 served = start_waiting(getter, 30), refused;

	chprio(served, 10);
	assert(future_set(future, 6) == OK);
	renew_future();
	refused = start_waiting(getter, 30);
	chprio(refused, 10);
	renew_future();
	assert(future_set(future, 7) == OK);
	chprio(served, 30);
	chprio(refused, 30);
	assert(got(served, 6) && was_refused(refused));
	renew_future();
}

static void get_twice(void)
{
	int32 value;

	assert(future_get(future, &value) == OK && value == 8);
	renew_future();
	getter();
}

/* The getter waits for a new future with the same id before future_set has returned. */
static void getter_comes_back(void)
{
	pid32 pid = start_waiting(get_twice, 30);

	assert(future_set(future, 8) == OK);
	assert(proctab[pid].prstate == PR_FUTURE);
	assert(future_set(future, 9) == OK && got(pid, 9));
}

process main(void)
{
	leave_one_future();
	future = future_create();
	set_wakes_all();
	delete_wakes_all();
	many_wake(TRUE);
	many_wake(FALSE);
	getter_is_killed();
	woken_getter_is_killed();
	delete_finishes_first();
	getters_run_late();
	getter_comes_back();
	return OK;
}
