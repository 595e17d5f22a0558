/* Members of high priority run until they block. main is the last to come in each round. */
#include "meeting.h"
#include <assert.h>
#include <xinu.h>

#define OTHERS (MOST_MEMBERS - 1)
#define ROUNDS 300

static volatile int meetings[OTHERS];

static void member(int number)
{
	for (; meetings[number] < ROUNDS; meetings[number]++)
		meet();
}

process main(void)
{
	pid32 others[OTHERS];

	meeting_init(OTHERS + 1);
	for (int i = 0; i < OTHERS; i++) {
		others[i] = create(member, 4096, 30, "member", 1, i);
		resume(others[i]);
	}
	for (int round = 0; round < ROUNDS; round++) {
		for (int i = 0; i < OTHERS; i++)
			assert(meetings[i] == round && proctab[others[i]].prstate == PR_WAIT);
		meet();
	}
	for (int i = 0; i < OTHERS; i++)
		assert(meetings[i] == ROUNDS);
	return OK;
}
