/* Each philosopher uses the two forks while eating. If neighbours can eat at the same time, check
 * finds a race on the fork between them, or a count comes out wrong. */
#include "table.h"
#include <assert.h>
#include <xinu.h>

#define SEATS 3
#define MEALS 2
#define RANKED 0 /* if 1, the processes take different priorities once they run */

static int uses_of_fork[SEATS];
static sid32 done;

static void philosopher(int seat)
{
	if (RANKED)
		chprio(getpid(), 20 + seat);
	for (int meal = 0; meal < MEALS; meal++) {
		pick_up(seat);
		uses_of_fork[seat]++;
		uses_of_fork[(seat + 1) % SEATS]++;
		put_down(seat);
	}
	signal(done);
}

process main(void)
{
	table_init(SEATS);
	done = semcreate(0);
	for (int seat = 0; seat < SEATS; seat++)
		resume(create(philosopher, 4096, 20, "philosopher", 1, seat));
	for (int seat = 0; seat < SEATS; seat++)
		wait(done);
	for (int fork = 0; fork < SEATS; fork++)
		assert(uses_of_fork[fork] == 2 * MEALS);
	return OK;
}
