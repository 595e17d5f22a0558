/* The textbook's rule, which system/choose.c carries out. This copy serves for other quanta. */
#include <policy.h>

static bool preempts(pid32 rival, pid32 running)
{
	return proctab[rival].prprio >= proctab[running].prprio;
}

POLICY(xinu, "xinu", "highest priority; equals take turns, and waking one hands over to it",
       .pick = highest_priority, .preempts = preempts, .quantum = common_quantum,
       .follows_priority = true, .is_built_in = true);
