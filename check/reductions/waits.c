/* A process that blocks and is handed a unit later ends up as if it had come just then. Among equal
 * priorities it could have come just then, and in any order with the other waiters. So the search
 * leaves it standing before its wait, and the orders of the queue do not multiply the states. */
#include <check/reductions/mutexes.h>
#include <check/reductions/semaphores.h>
#include <check/reductions/threads.h>
#include <check/reductions/waits.h>
#include <check/stepping/positions.h>

bool wait_moves_right(sid32 sem)
{
	return may_reorder_calls() && semaphore_in_use(sem) != NULL &&
	       !has_semaphore_trait(sem, IS_IRREGULAR | WAITERS_DIFFER | WAKES_HIGHER);
}

bool is_held_at_wait(pid32 pid)
{
	sid32 sem = positions.of[pid].awaited;

	if (!positions.of[pid].is_at_wait)
		return is_held_at_lock(pid) || is_held_at_thread_call(pid);
	return wait_moves_right(sem) && semtab[sem].scount <= 0;
}
