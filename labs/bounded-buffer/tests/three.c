/* Three processes fill the buffer at the same time. Then three empty it at the same time. */
#include "buffer.h"
#include <assert.h>
#include <xinu.h>

#define CALLERS 3

static int received[CALLERS];
static sid32 done;

static void put(int number)
{
	buffer_put(1 << number);
}

static void get(int number)
{
	received[number] = buffer_get();
}

static void helper(void (*call)(int), int number)
{
	call(number);

	/* Ending in one step keeps the search small. */
	disable();
	resched_cntl(DEFER_START);
	signal(done);
	exit();
}

/* main is one of the three. */
static void all_call(void (*call)(int), const char *name)
{
	intmask mask = disable();

	resched_cntl(DEFER_START);
	for (int number = 1; number < CALLERS; number++)
		resume(create(helper, 4096, 20, name, 2, call, number));
	resched_cntl(DEFER_STOP);
	restore(mask);
	call(0);
	mask = disable();
	for (int number = 1; number < CALLERS; number++)
		wait(done);
	recvclr();
	restore(mask);
}

static void assert_each_came_once(void)
{
	assert((received[0] | received[1] | received[2]) == 1 + 2 + 4);
}

process main(void)
{
	buffer_init(CALLERS);
	done = semcreate(0);
	all_call(put, "producer");
	for (int number = 0; number < CALLERS; number++)
		get(number);
	assert_each_came_once();

	for (int number = 0; number < CALLERS; number++)
		put(number);
	all_call(get, "consumer");
	assert_each_came_once();
	return OK;
}
