/* A call moves left if, whenever another process's step comes just before it, the two can change
 * places with the same result. Making such a call as early as possible then loses no outcome. */
#include <check/reductions/movers.h>
#include <check/reductions/mutexes.h>
#include <check/reductions/semaphores.h>
#include <check/reductions/sleeps.h>
#include <process.h>

bool moves_left(enum call_trait call, int32 argument)
{
	if (!may_reorder_calls())
		return false;
	/* It only lets others go on, unless the one that it wakes would take the processor. */
	if (call & IS_SIGNAL)
		return !has_semaphore_trait(argument, IS_IRREGULAR | WAKES_HIGHER) &&
		       !has_behaviour(REUSES_SEMAPHORES);
	if (call & IS_UNLOCK)
		return unlock_moves_left((const mutex_t *)argument);
	/* It takes nothing from any other process if no other ever waits there. */
	if (call & IS_WAIT)
		return !has_semaphore_trait(argument,
					    IS_IRREGULAR | WAKES_HIGHER | HAS_SEVERAL_WAITERS);
	if (call & IS_SLEEP)
		return sleep_changes_nothing(currpid);
	/* The numbers that these hand out do not depend on the schedule while only main asks. */
	if (!(call & (CREATES | IS_RESUME)) ||
	    has_behaviour(STARTS_CONCURRENTLY | WATCHES_EXITS | REUSES_SEMAPHORES))
		return false;
	return call & CREATES || (!isbadpid(argument) && level_of(argument) <= level_of(currpid));
}
