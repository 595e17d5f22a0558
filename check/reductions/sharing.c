/* Learns from the runs themselves where a preemption cannot make a difference.
 *
 * The search starts by assuming that nothing is shared. Whenever a run shows otherwise, the
 * assumption is dropped and the search starts again. So a search that ends has checked, in every
 * state, each assumption that it relied on.
 */
#include <check/changes.h>
#include <check/reductions/sharing.h>
#include <check/states/store.h>
#include <process.h>
#include <queue.h>
#include <semaphore.h>

#define NOBODY 0
#define STACK_OWNER (NPROC + 1) /* as a user: whichever process has that stack at the time */
#define SEVERAL (NPROC + 2)

static struct word {
	uint16 user;
	pri16 priority; /* of all its users; EMPTY if they differ, or one had interrupts masked */
	bool is_written;
	byte learned, in_force; /* an enum sharing */
} (*words)[PIECE_SIZE / 4];
static uint32 pieces_known;

static struct semaphore_use {
	pri16 highest_waiter, lowest_signaller;
	uint16 waiter;
	enum event learned, in_force; /* the operations that do not commute with the others */
} semaphores[NSEM];

static enum behaviour behaviours_learned, behaviours_in_force;
bool has_learned;

static struct word *word_at(uint32 address)
{
	uint32 piece = piece_of(address);

	for (; pieces_known <= piece; pieces_known++) {
		for (int32 i = 0; i < PIECE_SIZE / 4; i++)
			words[pieces_known][i] = (struct word){ NOBODY };
	}
	return &words[piece][address % PIECE_SIZE / 4];
}

static void raise_to(struct word *word, enum sharing sharing)
{
	has_learned |= sharing > word->learned;
	if (sharing > word->learned)
		word->learned = sharing;
}

enum sharing sharing_of(uint32 address, uint32 size)
{
	enum sharing sharing = PRIVATE;

	if (options.unreduced || has_behaviour(USES_ASSEMBLY))
		return CONTESTED;
	for (uint32 at = address & -4; at < address + size; at += 4) {
		if (word_at(at)->in_force > sharing)
			sharing = word_at(at)->in_force;
	}
	/* A process that can be stopped anywhere may leave any part of its work on view. */
	return sharing == SHARED && has_behaviour(CONTROLS_OTHER_PROCESSES) ? CONTESTED : sharing;
}

void learn_access(uint32 address, uint32 size, bool writes, bool is_own_stack, bool is_masked)
{
	uint16 user = is_own_stack ? STACK_OWNER : currpid;
	pri16 priority = is_masked ? EMPTY : options.any_priority ? 1 : proctab[currpid].prprio;

	for (uint32 at = address & -4; at < address + size; at += 4) {
		struct word *word = word_at(at);

		word->priority =
			word->user == NOBODY || word->priority == priority ? priority : EMPTY;
		word->user = word->user == NOBODY || word->user == user ? user : SEVERAL;
		word->is_written |= writes;
		/* Two steps can be compared for conflicts only if both can be taken in the same
		 * state. */
		if (word->user == SEVERAL && word->is_written)
			raise_to(word, word->priority == EMPTY ? CONTESTED : SHARED);
	}
}

void learn_contested(uint32 word)
{
	raise_to(word_at(word), CONTESTED);
}

/* A signal commutes with every wait and signal, unless it may wake a process of higher priority.
 * A wait commutes with such signals, so it too is safe if no other process ever waits there. */
void learn_semaphore_use(sid32 sem, enum event event, bool is_direct)
{
	struct semaphore_use *use = &semaphores[sem];
	pri16 priority = options.any_priority ? 1 : proctab[currpid].prprio;

	if (event == EVENT_WAIT && priority > use->highest_waiter)
		use->highest_waiter = priority;
	if (event == EVENT_SIGNAL &&
	    (use->lowest_signaller == 0 || priority < use->lowest_signaller))
		use->lowest_signaller = priority;
	if (event == EVENT_WAIT)
		use->waiter = use->waiter == NOBODY || use->waiter == currpid ? currpid : SEVERAL;
	if (use->waiter == SEVERAL)
		use->learned |= EVENT_WAIT;
	if (!is_direct ||
	    (use->lowest_signaller != 0 && use->highest_waiter > use->lowest_signaller))
		use->learned = EVENT_WAIT | EVENT_SIGNAL;
	has_learned |= use->learned != use->in_force;
}

static bool may_reorder_calls(void)
{
	return !options.unreduced && !options.keeps_calls_apart &&
	       !has_behaviour(READS_KERNEL_STATE | CONTROLS_OTHER_PROCESSES | USES_MARKERS |
			      USES_ASSEMBLY);
}

bool commutes(sid32 sem, enum event operation)
{
	return may_reorder_calls() && !isbadsem(sem) && !(semaphores[sem].in_force & operation);
}

bool exits_are_unobserved(void)
{
	return may_reorder_calls() && !has_behaviour(USES_MESSAGES | WATCHES_EXITS);
}

void learn_behaviour(enum behaviour behaviour)
{
	has_learned |= (behaviours_learned & behaviour) != behaviour;
	behaviours_learned |= behaviour;
}

bool has_behaviour(enum behaviour behaviour)
{
	return behaviours_in_force & behaviour;
}

void apply_what_was_learned(void)
{
	for (uint32 piece = 0; piece < pieces_known; piece++) {
		for (int32 i = 0; i < PIECE_SIZE / 4; i++)
			words[piece][i].in_force = words[piece][i].learned;
	}
	for (sid32 sem = 0; sem < NSEM; sem++)
		semaphores[sem].in_force = semaphores[sem].learned;
	behaviours_in_force = behaviours_learned;
	has_learned = false;
}

void forget_sharing(void)
{
	pieces_known = behaviours_in_force = behaviours_learned = 0;
	options.unreduced = false;
}

void sharing_init(void)
{
	if (core_is_changed)
		learn_behaviour(USES_MESSAGES | READS_KERNEL_STATE | CONTROLS_OTHER_PROCESSES |
				WATCHES_EXITS);
	words = allocate(MAX_PIECES * sizeof *words);
}
