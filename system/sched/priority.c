/* Preemptive priority. Unlike under xinu, a process that wakes does not preempt one of equal
 * priority. It waits until the quantum ends. */
#include <policy.h>

static bool preempts(pid32 rival, pid32 running)
{
	return proctab[rival].prprio > proctab[running].prprio;
}

POLICY(priority, "priority", "highest priority, preemptive; round robin within a level",
       .pick = highest_priority, .preempts = preempts, .quantum = common_quantum,
       .follows_priority = true);
