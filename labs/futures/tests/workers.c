/* Tests future_run. */
#include "reusing.h"
#include <x86/cpu.h>
#include <xinu.h>

static int32 take(fid32 future)
{
	int32 value;

	assert(future_get(future, &value) == OK && future_delete(future) == OK);
	return value;
}

static int32 fibonacci(int32 n)
{
	fid32 before;
	int32 before_that;

	if (n < 2)
		return n;
	before = future_run(fibonacci, n - 1);
	before_that = fibonacci(n - 2);
	return take(before) + before_that;
}

static int32 own_priority(int32 unused)
{
	assert(proctab[getpid()].prstklen >= 8192);
	assert(read_eflags() & EFLAGS_INTERRUPTS);
	return getprio(getpid());
}

static int32 pass_gate(sid32 gate)
{
	wait(gate);
	return gate;
}

/* A worker has main's priority, so it runs until it ends or blocks when main steps down. */
static void let_workers_run(void)
{
	chprio(getpid(), chprio(getpid(), 1));
}

static void result_comes_too_late(void)
{
	sid32 old_gate = semcreate(0), new_gate = semcreate(0);
	fid32 future = future_run(pass_gate, old_gate);

	assert(future_delete(future) == OK);
	assert(future_run(pass_gate, new_gate) == future);
	let_workers_run();
	assert(semcount(old_gate) == -1);
	signal(old_gate);
	let_workers_run();
	signal(new_gate);
	assert(take(future) == new_gate);

	future = future_run(pass_gate, old_gate);
	assert(future_set(future, 1234) == OK);
	signal(old_gate);
	let_workers_run();
	assert(take(future) == 1234);
}

/* A count of the id's uses that has only 8 bits comes back to the worker's number. */
static void id_is_used_often(void)
{
	sid32 gate = semcreate(0);
	fid32 future = future_run(pass_gate, gate);

	for (int32 i = 0; i < 256; i++)
		assert(future_delete(future) == OK && future_create() == future);
	signal(gate);
	let_workers_run();
	assert(future_set(future, 1234) == OK && "a worker never sets a later future");
	assert(take(future) == 1234);
}

static int32 be_killed(int32 unused)
{
	return kill(getpid());
}

static void worker_is_killed(void)
{
	fid32 future = future_run(be_killed, 0);

	let_workers_run();
	assert(future_set(future, 4321) == OK && take(future) == 4321);
}

/* Tries the call with interrupts enabled, and then with them masked. */
static bool8 is_refused(int32 (*function)(int32))
{
	fid32 first = future_run(function, 1), second;
	intmask mask;

	assert((read_eflags() & EFLAGS_INTERRUPTS) && "a failed call restores interrupts");
	mask = disable();
	second = future_run(function, 1);
	assert(!(read_eflags() & EFLAGS_INTERRUPTS) && "a failed call restores interrupts");
	restore(mask);
	return first == SYSERR && second == SYSERR;
}

static void nothing_is_left_behind(void)
{
	int32 processes = prcount;
	fid32 future = future_create();

	assert(is_refused(fibonacci) && prcount == processes);
	assert(future_delete(future) == OK);
	assert(is_refused(NULL));
	while (create(fibonacci, MINSTK, 1, "filler", 1, 0) != SYSERR)
		continue;
	assert(is_refused(fibonacci));
	assert(future_create() == future);
	for (pid32 pid = 1; pid < NPROC; pid++) {
		if (proctab[pid].prstate == PR_SUSP)
			kill(pid);
	}
}

process main(void)
{
	for (int32 round = 0; round < 5; round++)
		assert(fibonacci(5) == 5); /* it needs seven futures at most */
	chprio(getpid(), 33);
	assert(take(future_run(own_priority, 0)) == 33);
	chprio(getpid(), 20);
	leave_one_future();
	result_comes_too_late();
	id_is_used_often();
	worker_is_killed();
	let_workers_run();
	nothing_is_left_behind();
	return OK;
}
