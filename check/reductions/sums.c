/* If every critical section of a lock only adds to variables, the sections give the same sums in
 * any order. So several in a row by one process can be one step. Any other use of those variables
 * is outside the lock, and is a race with that step if it is a race with one of its sections. */
#include <check/flow/marks.h>
#include <check/reductions/semaphores.h>
#include <check/reductions/sums.h>
#include <check/reductions/waits.h>
#include <check/stepping/current.h>

#define MOST_SECTIONS 256 /* in one step, so that an endless loop has an end */

static sid32 inside, just_left; /* EMPTY for none */
static int32 sections;

/* A random schedule stops in every section, and no proof rests on it. */
static void rule_out(sid32 sem)
{
	if (now.style != RANDOM_STEP)
		learn_semaphore_trait(sem, GUARDS_MORE_THAN_SUMS);
}

void begin_sums(void)
{
	inside = just_left = EMPTY;
	sections = 0;
}

void note_call_for_sums(void)
{
	if (inside != EMPTY)
		rule_out(inside);
	inside = just_left = EMPTY;
}

void end_sums(void)
{
	note_call_for_sums();
}

void note_wait_for_sums(sid32 sem)
{
	note_call_for_sums();
	if (semtab[sem].scount == 1)
		inside = sem;
	else
		rule_out(sem);
}

void note_signal_for_sums(sid32 sem)
{
	if (inside == sem) {
		inside = EMPTY;
		just_left = sem;
		sections++;
	} else {
		note_call_for_sums();
		rule_out(sem);
	}
}

void note_shared_access_for_sums(const struct hook *hook)
{
	if (inside == EMPTY || !is_part_of_addition(hook))
		note_call_for_sums();
}

bool ends_sum(sid32 sem)
{
	return sem == inside;
}

bool may_add_again(sid32 sem)
{
	return sem == just_left && step.chain.length == 1 && step.chain.semaphores[0] == sem &&
	       sections < MOST_SECTIONS && wait_moves_right(sem) &&
	       !has_semaphore_trait(sem, GUARDS_MORE_THAN_SUMS);
}
