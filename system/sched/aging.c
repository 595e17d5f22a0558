/* Priority with aging. A process gains priority while it waits, and loses that gain after one turn.
 */
#include <policy.h>

static int32 aged_priority(pid32 pid)
{
	return proctab[pid].prprio + history_of(pid)->waited / current_settings.aging;
}

static pid32 pick(const pid32 candidates[], int32 count)
{
	return best_of(candidates, count, aged_priority);
}

static bool preempts(pid32 rival, pid32 running)
{
	return aged_priority(rival) > aged_priority(running);
}

POLICY(aging, "aging", "priority, which rises while a process waits", .pick = pick,
       .preempts = preempts, .quantum = common_quantum, .follows_priority = true);
