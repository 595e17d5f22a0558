/* Each member signs the round's sheet before the meeting, and looks for all the names after it. */
#include "meeting.h"
#include <assert.h>
#include <xinu.h>

#define MEMBERS 3
#define ROUNDS 2
#define RANKED 0 /* if 1, the processes take different priorities once they run */

static int has_come[ROUNDS][MEMBERS];
static sid32 done;

static void member(int number)
{
	if (RANKED)
		chprio(getpid(), 20 + number);
	for (int round = 0; round < ROUNDS; round++) {
		has_come[round][number] = TRUE;
		meet();
		for (int other = 0; other < MEMBERS; other++)
			assert(has_come[round][other]);
	}
	signal(done);
}

process main(void)
{
	meeting_init(MEMBERS);
	done = semcreate(0);
	for (int i = 0; i < MEMBERS; i++)
		resume(create(member, 4096, 20, "member", 1, i));
	for (int i = 0; i < MEMBERS; i++)
		wait(done);
	return OK;
}
