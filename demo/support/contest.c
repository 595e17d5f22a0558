/* Watches a critical section for the three requirements. */
#include "contest.h"

#define PATIENCE 60 /* milliseconds without an entry that count as stuck */

volatile uint32 spins;

static struct protocol rules;
static void (*critical_section)(void);
static int32 rounds_wanted;
static volatile int32 occupants, entries, violations, worst_overtaking, retired;

static void occupy(int32 entries_before)
{
	intmask mask = disable();

	violations += occupants++ > 0;
	if (entries - entries_before > worst_overtaking)
		worst_overtaking = entries - entries_before;
	entries++;
	restore(mask);
	critical_section();
	__sync_fetch_and_sub(&occupants, 1);
}

static void contestant(int32 me)
{
	for (int32 round = me == 0 ? 0 : rounds_wanted / 3; round < rounds_wanted; round++) {
		int32 entries_before = entries;

		rules.enter(me);
		occupy(entries_before);
		rules.leave(me);
		demo_work_about(100);
	}
	__sync_fetch_and_add(&retired, 1);
}

void contest(struct protocol protocol, int32 processes, int32 rounds, void (*inside)(void))
{
	enum demo_ending ending;
	int32 seen;

	rules = protocol;
	critical_section = inside;
	rounds_wanted = rounds;
	spins = occupants = entries = violations = worst_overtaking = retired = 0;
	for (int32 me = 0; me < processes; me++)
		demo_spawn(contestant, INITPRIO, "P%d", me);
	do {
		seen = entries;
		ending = demo_watch(PATIENCE);
	} while (ending == DEMO_UNFINISHED && entries != seen);

	printf("   %d entries, %u spins\n", entries, spins);
	if (violations > 0)
		demo_result("mutual exclusion broken %d times", violations);
	else if (ending != DEMO_FINISHED && retired > 0)
		demo_result("no progress once a process stayed in its remainder");
	else if (ending != DEMO_FINISHED)
		demo_result("no progress: all want in and none enters");
	else
		demo_result("correct, %u spins, overtaken at most %d times", spins,
			    worst_overtaking);
}
