/* Shortest remaining time first. */
#include <policy.h>

static int32 nearness(pid32 pid)
{
	return -expected_remainder(pid);
}

static pid32 pick(const pid32 candidates[], int32 count)
{
	return best_of(candidates, count, nearness);
}

static bool preempts(pid32 rival, pid32 running)
{
	return nearness(rival) > nearness(running);
}

POLICY(srtf, "srtf", "sjf, but a shorter newcomer preempts", .pick = pick, .preempts = preempts);
