/* The textbook's rule, as a policy. system/choose.c normally carries it out, and this copy is used
 * only when the quantum is changed. */
#include <policy.h>

static bool preempts(pid32 rival, pid32 running)
{
	return proctab[rival].prprio >= proctab[running].prprio;
}

POLICY(xinu, "xinu", "highest priority; equals take turns, and waking one hands over to it",
       .pick = highest_priority, .preempts = preempts, .quantum = common_quantum,
       .follows_priority = true, .is_built_in = true);
