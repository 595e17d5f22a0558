/* Shortest job first. */
#include <policy.h>

static int32 shortness(pid32 pid)
{
	return -expected_burst(pid);
}

static pid32 pick(const pid32 candidates[], int32 count)
{
	return best_of(candidates, count, shortness);
}

POLICY(sjf, "sjf", "the shortest next burst, declared or guessed", .pick = pick);
