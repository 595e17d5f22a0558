/* Two setters compete for one future. Exactly one wins, and main gets the winner's value. Then each
 * setter creates a future, and the two must differ. */
#include <assert.h>
#include <future.h>
#include <xinu.h>

static fid32 future, created[2];
static status results[2];
static sid32 done;

static void setter(int32 number)
{
	results[number] = future_set(future, 10 + number);
	created[number] = future_create();

	/* Ending in one step keeps the search small. */
	disable();
	resched_cntl(DEFER_START);
	signal(done);
	exit();
}

process main(void)
{
	intmask mask = disable();
	int32 value;

	done = semcreate(0);
	future = future_create();
	resched_cntl(DEFER_START);
	for (int32 i = 0; i < 2; i++)
		resume(create(setter, 4096, 20, "setter", 1, i));
	resched_cntl(DEFER_STOP);
	restore(mask);

	assert(future_get(future, &value) == OK);
	mask = disable();
	wait(done);
	wait(done);
	assert(value == 10 || value == 11);
	assert(results[value - 10] == OK && results[11 - value] == SYSERR);
	assert(created[0] != created[1]);
	restore(mask);
	return OK;
}
