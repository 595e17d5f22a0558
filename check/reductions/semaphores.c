/* Learns how each semaphore is used, in the same way as sharing.c does for memory. */
#include <check/flow/marks.h>
#include <check/reductions/semaphores.h>

static struct semaphore_use {
	pri16 highest_waiter, lowest_signaller; /* 0 until there is one */
	uint16 waiters;
	enum semaphore_trait learned, in_force;
} uses[NSEM];

void learn_semaphore_trait(sid32 sem, enum semaphore_trait trait)
{
	has_learned |= (uses[sem].learned & trait) != trait;
	uses[sem].learned |= trait;
}

bool has_semaphore_trait(sid32 sem, enum semaphore_trait traits)
{
	return isbadsem(sem) || uses[sem].in_force & traits;
}

static void compare_priorities(sid32 sem)
{
	if (uses[sem].lowest_signaller != 0 &&
	    uses[sem].highest_waiter > uses[sem].lowest_signaller)
		learn_semaphore_trait(sem, WAKES_HIGHER);
}

static void add_waiter(sid32 sem, uint16 user)
{
	uses[sem].waiters = add_user(uses[sem].waiters, user);
	if (uses[sem].waiters == SEVERAL)
		learn_semaphore_trait(sem, HAS_SEVERAL_WAITERS);
}

void learn_wait(sid32 sem, uint16 user)
{
	struct semaphore_use *use = &uses[sem];

	if (use->highest_waiter != 0 && use->highest_waiter != level_of(currpid))
		learn_semaphore_trait(sem, WAITERS_DIFFER);
	if (level_of(currpid) > use->highest_waiter)
		use->highest_waiter = level_of(currpid);
	add_waiter(sem, user);
	compare_priorities(sem);
}

void learn_signal(sid32 sem)
{
	if (uses[sem].lowest_signaller == 0 || level_of(currpid) < uses[sem].lowest_signaller)
		uses[sem].lowest_signaller = level_of(currpid);
	compare_priorities(sem);
}

/* Deleting a semaphore that nobody is about to wait on changes only the results of later calls.
 * Counting the caller as a waiter makes every other waiter stop before its wait, where it is seen.
 */
void learn_deletion(sid32 sem, uint16 user)
{
	bool is_wanted = nonempty(semtab[sem].squeue);

	for (pid32 pid = 1; pid <= positions.highest_pid; pid++)
		is_wanted |= positions.of[pid].is_at_wait && positions.of[pid].awaited == sem;
	if (is_wanted || call_results_may_matter)
		learn_semaphore_trait(sem, IS_IRREGULAR);
	add_waiter(sem, user);
}

void apply_semaphore_traits(void)
{
	for (sid32 sem = 0; sem < NSEM; sem++)
		uses[sem].in_force = uses[sem].learned;
}
