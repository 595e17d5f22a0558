/* If the program cannot tell twins apart, then two states that differ only in which twin is where
 * have the same futures, and one of them is enough.
 *
 * The program cannot tell them apart while it uses only semaphores, sleeps, its global variables
 * and each process's own stack and heap. Anything else is learned as IS_ASYMMETRIC. A state is then
 * fully described by the globals, the semaphores' counts and a description of each process. The key
 * holds those, with the descriptions of twins sorted.
 */
#include <check/flow/lost_updates.h>
#include <check/flow/marks.h>
#include <check/memory/numbering.h>
#include <check/reductions/sharing.h>
#include <check/reductions/symmetry.h>

#define MAX_FAMILIES 255 /* 0 stands for any process after those */

static struct family {
	uint32 start; /* the number of its members' first stack */
	pid32 first_member;
	bool has_twins_learned, has_twins;
} families[MAX_FAMILIES + 1];
static int32 family_count;
static bool any_twins;

static uint32 number_of_stack(pid32 pid)
{
	begin_numbering();
	add_to_numbering(proctab[pid].prstklen);
	add_to_numbering(proctab[pid].prprio);
	add_loads_to_numbering(pid);
	add_own_memory_to_numbering(pid);
	return end_numbering();
}

static bool may_apply(void)
{
	return exits_are_unobserved() && !pids_may_matter &&
	       !has_behaviour(IS_ASYMMETRIC | STARTS_CONCURRENTLY | REUSES_SEMAPHORES);
}

void note_family_of(pid32 pid)
{
	uint32 start = number_of_stack(pid);
	int32 family = 1;

	while (family <= family_count && families[family].start != start)
		family++;
	if (family > MAX_FAMILIES)
		return;
	if (family > family_count)
		families[++family_count] = (struct family){ start, pid };
	if (families[family].first_member != pid && !families[family].has_twins_learned)
		families[family].has_twins_learned = has_learned = true;
	positions.of[pid].family = (byte)family;
	positions.of[pid].stack_number = any_twins && may_apply() ? start : 0;
}

void apply_twins(void)
{
	for (struct family *family = families; family <= families + family_count; family++)
		any_twins |= family->has_twins = family->has_twins_learned;
}

bool is_interchangeable(pid32 pid)
{
	return families[positions.of[pid].family].has_twins && may_apply();
}

uint16 user_for(pid32 pid)
{
	return is_interchangeable(pid) ? SEVERAL : pid;
}

void note_new_stack_of(pid32 pid)
{
	if (any_twins && may_apply() && proctab[pid].prstate != PR_FREE)
		positions.of[pid].stack_number = number_of_stack(pid);
}

static uint32 place_in_queue(pid32 pid)
{
	uint32 place = 0;

	for (; pid < NPROC; pid = queuetab[pid].qprev)
		place++;
	return place;
}

/* The semaphore that it waits on is among the arguments on its stack. */
static uint64 description_of(pid32 pid)
{
	const struct position *position = &positions.of[pid];
	uint16 state = proctab[pid].prstate;
	uint32 place = state == PR_WAIT ? place_in_queue(pid) : 0;

	/* One that has only to exit can do nothing that another could see. */
	if (state == PR_FREE || position->is_leaving)
		return 0;
	return (uint64)position->stack_number << 32 | place << 16 | position->family << 8 | state;
}

uint32 key_of_state(uint32 state)
{
	static uint64 twins[NPROC];
	int32 count = 0, leaving = 0;

	if (!any_twins || !may_apply() || positions.sole_runner != NULLPROC)
		return state;
	for_each_queued(pid, readylist) {
		if (pid != NULLPROC && !positions.of[pid].is_at_hook)
			return state; /* its place on the ready list may matter */
		leaving += positions.of[pid].is_leaving;
	}
	begin_numbering();
	add_to_numbering(NONE); /* no state's own number starts like this */
	add_to_numbering(leaving);
	add_globals_to_numbering();
	for (sid32 sem = 0; sem <= positions.highest_sem; sem++)
		add_to_numbering(semtab[sem].sstate == S_USED ? (uint32)semtab[sem].scount
							      : 1u << 31);
	add_to_numbering(NONE);
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		uint64 description = description_of(pid);
		int32 place = count;

		/* A suspended one is still to be resumed by its pid. */
		if (description != 0 &&
		    (!is_interchangeable(pid) || proctab[pid].prstate == PR_SUSP)) {
			add_to_numbering(pid);
			add_to_numbering((uint32)description);
			add_to_numbering(description >> 32);
		} else if (description != 0) {
			for (count++; place > 0 && twins[place - 1] > description; place--)
				twins[place] = twins[place - 1];
			twins[place] = description;
		}
	}
	add_to_numbering(NONE);
	add_to_numbering(positions.highest_pid);
	for (int32 i = 0; i < count; i++) {
		add_to_numbering((uint32)twins[i]);
		add_to_numbering(twins[i] >> 32);
	}
	return end_numbering();
}
