/* A multilevel queue. Priority 20 and up is the first queue, 10 to 19 the second, and so on. */
#include <policy.h>

static int32 level_of(pid32 pid)
{
	int32 level = history_of(pid)->declared_level - 1;

	if (level < 0)
		level = proctab[pid].prprio >= INITPRIO ? 0
							: (INITPRIO + 9 - proctab[pid].prprio) / 10;
	return level < current_settings.level_count ? level : current_settings.level_count - 1;
}

static int32 height(pid32 pid)
{
	return -level_of(pid);
}

static pid32 pick(const pid32 candidates[], int32 count)
{
	return best_of(candidates, count, height);
}

static bool preempts(pid32 rival, pid32 running)
{
	return height(rival) > height(running);
}

static int32 quantum(pid32 pid)
{
	return current_settings.levels[level_of(pid)];
}

POLICY(mlq, "mlq", "fixed queues by priority, each with its own quantum", .pick = pick,
       .preempts = preempts, .quantum = quantum, .follows_priority = true);
