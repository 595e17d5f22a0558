/* The calls that do not block. */
#include "masks.h"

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

process main(void)
{
	run_enabled_and_masked(count_down_and_up);
	run_enabled_and_masked(give_bad_ids);
	return OK;
}
