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

static struct word {
	uint16 user;
	pri16 priority; /* of all its users; EMPTY if they differ, or one had interrupts masked */
	uint16 writer, writer_in_force;
	byte learned, in_force;	       /* an enum sharing */
	uint16 main_era, first_thread; /* see learn_access_of_main; 0 for none */
	bool main_writes;
} (*words)[PIECE_SIZE / 4];
static uint32 pieces_known;

static enum behaviour behaviours_learned;
enum behaviour behaviours_in_force;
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
	if (sharing == SHARED && has_behaviour(CONTROLS_OTHER_PROCESSES))
		return CONTESTED;
	/* A write may leave its buffer between any two accesses. */
	return sharing == SHARED && options.has_buffers ? CONTESTED : sharing;
}

bool is_only_writer(uint16 user, uint32 address, uint32 size)
{
	for (uint32 at = address & -4; at < address + size; at += 4) {
		if (word_at(at)->writer_in_force != user)
			return false;
	}
	return user != SEVERAL && may_reorder_calls();
}

void learn_access(uint32 address, uint32 size, bool writes, uint16 user, bool is_masked)
{
	pri16 priority = is_masked ? EMPTY : level_of(currpid);

	for (uint32 at = address & -4; at < address + size; at += 4) {
		struct word *word = word_at(at);

		word->priority =
			word->user == NOBODY || word->priority == priority ? priority : EMPTY;
		word->user = add_user(word->user, user);
		if (writes && word->writer != add_user(word->writer, user)) {
			word->writer = add_user(word->writer, user);
			has_learned |= word->writer_in_force != NOBODY;
		}
		/* Two steps can be compared for conflicts only if both can be taken in the same
		 * state. */
		if (word->user == SEVERAL && word->writer != NOBODY)
			raise_to(word, word->priority == EMPTY ? CONTESTED : SHARED);
	}
}

static void compare_eras(uint32 at, const struct word *word)
{
	if (word->first_thread != 0 && word->first_thread <= word->main_era)
		learn_access(at, 1, word->main_writes, MAIN_PID, false);
}

void learn_access_of_main(uint32 address, uint32 size, bool writes, uint16 newest_thread)
{
	for (uint32 at = address & -4; at < address + size; at += 4) {
		struct word *word = word_at(at);

		word->main_writes |= writes;
		if (newest_thread > word->main_era)
			word->main_era = newest_thread;
		compare_eras(at, word);
	}
}

void learn_id_of_user(uint32 address, uint32 size, uint16 thread)
{
	for (uint32 at = address & -4; at < address + size; at += 4) {
		struct word *word = word_at(at);

		if (word->first_thread == 0 || thread < word->first_thread) {
			word->first_thread = thread;
			compare_eras(at, word);
		}
	}
}

void learn_contested(uint32 word)
{
	raise_to(word_at(word), CONTESTED);
}

uint16 add_user(uint16 users, uint16 user)
{
	return users == NOBODY || users == user ? user : SEVERAL;
}

void learn_behaviour(enum behaviour behaviour)
{
	has_learned |= (behaviours_learned & behaviour) != behaviour;
	behaviours_learned |= behaviour;
}

void apply_what_was_learned(void)
{
	for (uint32 piece = 0; piece < pieces_known; piece++) {
		for (struct word *word = words[piece]; word < words[piece + 1]; word++) {
			word->in_force = word->learned;
			word->writer_in_force = word->learned != PRIVATE ? word->writer : NOBODY;
		}
	}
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
