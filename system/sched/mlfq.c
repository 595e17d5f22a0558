/* A multilevel feedback queue. Every process starts in the top queue, level 0. */
#include <policy.h>

static int32 height(pid32 pid)
{
	return -history_of(pid)->level;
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
	return current_settings.levels[history_of(pid)->level];
}

static void demote(pid32 pid)
{
	if (history_of(pid)->level < current_settings.level_count - 1)
		history_of(pid)->level++;
}

static void promote_if_overdue(pid32 pid)
{
	struct history *past = history_of(pid);

	if (past->level > 0 && past->waited % current_settings.promote == 0)
		past->level--;
}

POLICY(mlfq, "mlfq", "down a queue for using a whole quantum, up for waiting long", .pick = pick,
       .preempts = preempts, .quantum = quantum, .expired = demote, .waiting = promote_if_overdue);
