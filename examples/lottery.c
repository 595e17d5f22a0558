/* A scheduling policy: each turn goes to the holder of a ticket drawn at random.
 * A process has as many tickets as its priority. */
#include <policy.h>
#include <random.h>

static unsigned random_state;

static pid32 draw(const pid32 candidates[], int32 count)
{
	int32 tickets = 0, winner;

	for (int32 i = 0; i < count; i++)
		tickets += proctab[candidates[i]].prprio;
	winner = (int32)random_below(&random_state, tickets);
	while ((winner -= proctab[*candidates].prprio) >= 0)
		candidates++;
	return *candidates;
}

POLICY(lottery, "lottery", "a share of the turns in proportion to priority", .pick = draw,
       .quantum = common_quantum);
