/* A wait can be put off until the process's next wait can pass too, if only private work lies
 * between them. So a chain of waits is one step, which is taken only where all of it can pass.
 *
 * That hides the states in which a process blocks halfway, and so it would hide deadlocks.
 * could_all_block looks for those with arithmetic on the counts. If it finds one, or the program
 * can run for ever, the search learns NEEDS_SINGLE_WAITS and starts again without chains.
 */
#include <check/reductions/chains.h>
#include <check/reductions/sharing.h>
#include <check/reductions/sleeps.h>
#include <check/reductions/waits.h>

#define MOST_TRIALS 20000

bool may_extend_chain(sid32 sem)
{
	/* A lower priority would get to run while this process was blocked halfway. */
	return step.chain.length < LONGEST_CHAIN && wait_moves_right(sem) &&
	       sleep_changes_nothing(currpid) && !has_behaviour(NEEDS_SINGLE_WAITS);
}

bool extend_chain(sid32 sem)
{
	struct chain *chain = &step.chain;

	chain->took_only_unit |= (semtab[sem].scount == 1) << chain->length;
	chain->semaphores[chain->length++] = (uint16)sem;
	chain->is_broken = semtab[sem].scount <= 0;
	return !chain->is_broken;
}

bool share_a_lock(const struct chain *a, const struct chain *b)
{
	if (a->mutex != NULL && a->mutex == b->mutex && !(a->is_shared && b->is_shared))
		return true;
	for (int32 i = 0; i < a->length; i++) {
		for (int32 j = 0; j < b->length; j++) {
			if (a->took_only_unit >> i & b->took_only_unit >> j & 1 &&
			    a->semaphores[i] == b->semaphores[j])
				return true;
		}
	}
	return false;
}

static const struct chain **candidates;
static int32 candidate_count, trials;
static sid32 blocked_on[NPROC];

/* Tries each place at which this candidate could stop, and then the candidates after it. It takes
 * the units from semtab, and puts them back. */
static bool could_block_from(int32 index)
{
	const struct chain *chain = candidates[index];
	bool found = false;
	int32 taken = 0;

	if (index == candidate_count) {
		while (index > 0 && semtab[blocked_on[index - 1]].scount <= 0)
			index--;
		return index == 0 || ++trials > MOST_TRIALS;
	}
	for (; taken < chain->length && !found; taken++) {
		blocked_on[index] = chain->semaphores[taken];
		found = could_block_from(index + 1);
		if (semtab[chain->semaphores[taken]].scount <= 0)
			break;
		semtab[chain->semaphores[taken]].scount--;
	}
	while (taken-- > 0)
		semtab[chain->semaphores[taken]].scount++;
	return found;
}

bool could_all_block(const struct chain *chains[], int32 count)
{
	candidates = chains;
	candidate_count = count;
	trials = 0;
	return could_block_from(0);
}
