/* Chooses the rows of a story. The mark and the rows that it refers to are never hidden. */
#include <boot.h>
#include <check/story/choose.h>
#include <check/story/mark.h>
#include <debug/symbols.h>
#include <string.h>

#define LONGEST_ENDING 12 /* rows after the point of no return that are shown in full */
#define AFTERMATH 6	  /* rows that are kept after one that matters, to the end of the turn */
#define FAILING_ACCESSES 4
#define MOST_ORDERINGS 256
#define MOST_CAUSES 512
#define LONGEST_ROUND 12 /* rows, of a loop whose middle rounds can be left out */
#define ROOMY_TABLE 24
#define UNCUT_TABLE 30 /* rows, which the later savings can bring down to a roomy table */
#define FIRST_SHOWN 30
#define LAST_SHOWN 90

#define for_each_shown(row) \
	for_each_row(row) \
		if (!row->is_hidden)

static bool is_essential(const struct row *row)
{
	return row == marked.row || row == marked.preemption || row->is_pending ||
	       row->is_failure || row->kind == ROW_LOOP || row->buffering.kind != NOT_LATE;
}

static void hide(struct row *row)
{
	row->is_hidden |= !is_essential(row);
}

static struct row *next_shown(struct row *row)
{
	while (++row < rows + row_count) {
		if (!row->is_hidden)
			return row;
	}
	return NULL;
}

static struct row *next_in_turn(struct row *row)
{
	for (struct row *next = row + 1; next < rows + row_count && !next->is_in_gap; next++) {
		if (!next->is_hidden)
			return next->actor == row->actor ? next : NULL;
	}
	return NULL;
}

static void put_in_gap(struct row *row)
{
	hide(row);
	row->is_in_gap = row->is_hidden;
}

/* Measures the gaps too. */
static int32 count_lines(void)
{
	int32 count = 0, gap = 0;

	for_each_row(row) {
		gap += row->is_in_gap;
		if (!row->is_hidden) {
			row->steps_before = gap;
			count += 1 + (gap > 0);
			gap = 0;
		}
	}
	return count;
}

/* The size that malloc keeps in front of a block is no variable of the program's. */
static bool is_bookkeeping(const struct row *row)
{
	return row->kind == ROW_ACCESS && row->hook.code < (uint32)program_code_start &&
	       is_listed(function_at(row->hook.code), " malloc realloc free header_of ");
}

static bool is_noise(const struct row *row)
{
	bool is_library_local = row->owner_pc != 0 && row->owner_pc < (uint32)program_code_start;

	return is_bookkeeping(row) || (is_private(row) && (is_library_local || row->is_argument));
}

int32 count_steps(bool only_shown)
{
	int32 count = 0;

	for_each_row(row) {
		if (row->kind != ROW_LOOP && row->kind != ROW_PREEMPTED && !row->is_noise)
			count += !only_shown || !row->is_hidden || row->is_folded;
	}
	return count;
}

/* What the failing line read is part of the failure, even if no other process has used it. */
static void keep_failing_line(void)
{
	struct row *last = &rows[row_count - 1];
	int32 kept = 0;

	for (struct row *row = last - 1; row_count > 0 && last->is_failure && row >= rows; row--) {
		if (row->is_noise)
			continue;
		if (row->actor != last->actor || row->kind != ROW_ACCESS ||
		    ++kept > FAILING_ACCESSES || line_of(row).line != line_of(last).line)
			return;
		row->is_failure = true;
	}
}

static void hide_private_rows(void)
{
	const struct row *failing[FAILING_ACCESSES];
	int32 count = 0;

	for (struct row *row = rows + row_count - 1; row >= rows; row--) {
		bool feeds_failure = false;

		if (row->is_failure && row->kind == ROW_ACCESS && count < FAILING_ACCESSES)
			failing[count++] = row;
		for (int32 i = 0; i < count; i++)
			feeds_failure |= rows_conflict(row, failing[i]);
		if (is_private(row) && !feeds_failure)
			hide(row);
	}
}

static void fold_into(struct row *row, struct row *next)
{
	next->is_hidden = next->is_folded = true;
	row->is_failure |= next->is_failure;
	if (marked.row == next)
		marked.row = row;
	if (marked.no_return == next)
		marked.no_return = row;
}

static void join_calls_and_blocks(void)
{
	for_each_shown(row) {
		struct row *next = row->kind == ROW_CALL ? next_in_turn(row) : NULL;

		if (next != NULL && (next->kind == ROW_BLOCKS || next->kind == ROW_SLEEPS)) {
			row->blocks = next->kind == ROW_BLOCKS;
			fold_into(row, next);
		}
	}
}

static uint32 orderings[MOST_ORDERINGS]; /* semaphores that are used for more than locking */
static int32 ordering_count;

static bool is_ordering(uint32 object)
{
	for (int32 i = 0; i < ordering_count; i++) {
		if (orderings[i] == object)
			return true;
	}
	return ordering_count == MOST_ORDERINGS;
}

/* Whether the process's previous call on that semaphore was a wait. */
static bool releases_own_unit(const struct row *signal)
{
	for (const struct row *row = signal - 1; row >= rows; row--) {
		if (row->actor == signal->actor && row->object == signal->object)
			return is_call_of(row, " wait sem_wait ");
	}
	return false;
}

/* The signal that undoes this wait in the same turn, if neither affected another process. */
static struct row *end_of_routine_section(struct row *row)
{
	bool is_wait = is_call_of(row, " wait sem_wait "),
	     is_lock = is_call_of(row, " mutex_lock pthread_mutex_lock ");

	if ((!is_wait && !is_lock) || row->blocks || is_ordering(row->object))
		return NULL;
	for (struct row *end = next_in_turn(row); end != NULL; end = next_in_turn(end)) {
		if (end->kind == ROW_PREEMPTED || end->blocks)
			return NULL;
		if (end->kind == ROW_CALL && end->object == row->object)
			return is_call_of(end, is_wait ? " signal sem_post "
						       : " mutex_unlock pthread_mutex_unlock ") &&
					       end->woken == NULL
				       ? end
				       : NULL;
	}
	return NULL;
}

static void find_routine_sections(void)
{
	for_each_shown(row) {
		if (is_call_of(row, " signal signaln sem_post ") && !is_ordering(row->object) &&
		    !releases_own_unit(row))
			orderings[ordering_count++] = row->object;
	}
	for_each_shown(row) {
		struct row *end = end_of_routine_section(row);

		/* Just before a preemption, it shows what the lock does not cover. */
		if (end != NULL && !is_essential(row) && !is_essential(end) &&
		    (next_in_turn(end) == NULL || next_in_turn(end)->kind != ROW_PREEMPTED))
			row->is_routine = end->is_routine = true;
	}
}

/* Such as a main that starts the others, and waits for them. */
static bool only_looks_on(const struct actor *actor)
{
	bool starts_others = false;

	for_each_shown(row) {
		if (row->actor != actor)
			continue;
		starts_others |= is_call_of(row, " resume pthread_create ");
		if (row == marked.row || row == marked.preemption ||
		    !(is_call_of(row, " resume pthread_create ") || row->kind == ROW_ENDS ||
		      is_call_of(row, " wait receive pthread_join ")))
			return false;
	}
	return starts_others;
}

/* Keeps the late step of a preempted process, and the rows of the failure. Returns the last row
 * before the part that it has thinned out, or NULL. */
static struct row *cut_ending(void)
{
	struct row *start = marked.no_return;
	int32 length = 0;
	bool is_over = false;

	for (struct row *row = start; row != NULL; row = next_shown(row))
		length++;
	if (length <= LONGEST_ENDING || count_lines() <= UNCUT_TABLE)
		return NULL;
	for (int32 i = 0; i < AFTERMATH && next_in_turn(start) != NULL; i++)
		start = next_in_turn(start);
	for_each_shown(row) {
		if (row->kind == ROW_PREEMPTED && row <= start) {
			struct row *late = next_of_actor(row);

			if (late != NULL && late > start)
				late->is_failure = true;
		}
	}
	for (struct row *row = next_shown(start); row != NULL; row = next_shown(row)) {
		bool is_last_wait =
			row->blocks && row->actor->is_involved && next_of_actor(row) == NULL;

		/* One gap is enough before the rows that only say how it ends. */
		row->is_failure |= is_last_wait;
		(is_over ? hide : put_in_gap)(row);
		is_over |= is_last_wait && !only_looks_on(row->actor);
	}
	return start;
}

static const struct row *causes[MOST_CAUSES]; /* kept rows, each with a different object */
static int32 cause_count;

static bool affects_later_row(const struct row *row)
{
	if (row->woken != NULL && row->woken->is_shown)
		return true;
	for (int32 i = 0; i < cause_count && !row->is_routine && !row->blocks; i++) {
		if (rows_conflict(row, causes[i]))
			return true;
	}
	return cause_count == MOST_CAUSES;
}

static void add_cause(const struct row *row)
{
	for (int32 i = 0; i < cause_count; i++) {
		if (causes[i]->object == row->object && causes[i]->hook.size == row->hook.size &&
		    row_writes(causes[i]) == row_writes(row))
			return;
	}
	if (cause_count < MOST_CAUSES && !row->is_routine && row->object != 0)
		causes[cause_count++] = row;
}

static bool ends_turn(const struct row *row)
{
	return row->kind == ROW_PREEMPTED || row->kind == ROW_BLOCKS || row->kind == ROW_ENDS;
}

/* It says why the process does no more. */
static void keep_end_of_turn(struct row *start, const struct row *last)
{
	int32 length = 0;

	for (struct row *row = start + 1; row <= last && row->actor == start->actor; row++) {
		if (row->is_irrelevant && (++length <= AFTERMATH || ends_turn(row) || row->blocks))
			row->is_hidden = false;
	}
}

/* Going backwards, a process matters from its last row that affects a row which is kept. */
static void keep_causes(struct row *last)
{
	for (struct row *row = last; row >= rows; row--) {
		if (row->is_hidden)
			continue;
		if (!row->actor->is_shown &&
		    (is_essential(row) || (loop_row != NULL && row > loop_row) ||
		     (!ends_turn(row) && affects_later_row(row)))) {
			row->actor->is_shown = true;
			keep_end_of_turn(row, last);
		}
		row->is_hidden = row->is_irrelevant = !row->actor->is_shown;
		if (!row->is_hidden)
			add_cause(row);
	}
}

static void hide_onlookers(void)
{
	for (struct actor *actor = cast; actor < cast + cast_size; actor++) {
		if (!actor->is_shown || !only_looks_on(actor))
			continue;
		for_each_shown(row)
			row->is_hidden = row->actor == actor;
	}
}

static void keep_what_leads_to_failure(void)
{
	struct row *last = cut_ending();

	for (struct actor *actor = cast; actor < cast + cast_size; actor++)
		actor->is_shown = actor->is_involved && last == NULL;
	keep_causes(last ?: rows + row_count - 1);
	hide_onlookers();
}

/* Those that come before a process has done anything, and the wakes that are on time. */
static void hide_sleeps_and_starts(void)
{
	static bool has_acted[MOST_ACTORS];

	for_each_shown(row) {
		bool *acted = &has_acted[row->actor - cast];

		if (row->kind == ROW_WAKES || row->kind == ROW_ENDS ||
		    (!*acted &&
		     is_call_of(row, " sleep sleepms usleep nanosleep resume pthread_create ")))
			hide(row);
		*acted |= !row->is_hidden;
	}
}

static bool can_be_folded(const struct row *row)
{
	return row != NULL && row->kind == ROW_ACCESS && !row->is_pending &&
	       row->hook.kind != HOOK_ATOMIC && row->buffering.kind == NOT_LATE;
}

static bool is_on_same_variable(const struct row *row, const struct row *next)
{
	return can_be_folded(row) && can_be_folded(next) && next->object == row->object &&
	       next->hook.size == row->hook.size;
}

/* After a write, only a read that begins no update of its own says nothing new. */
static bool adds_to(const struct row *row, struct row *next)
{
	if (!is_on_same_variable(row, next) || (row_writes(row) && row_writes(next)))
		return false;
	return !row_writes(row) || !is_on_same_variable(next, next_in_turn(next)) ||
	       !row_writes(next_in_turn(next));
}

/* A read and a write become one row, and a read of what the process has just seen is dropped. */
static void fold_updates(void)
{
	for_each_shown(row) {
		struct row *next;

		while (adds_to(row, next = next_in_turn(row))) {
			if (row_writes(next)) {
				row->hook.kind = next->hook.kind;
				row->after = next->after;
				row->is_update = true;
			}
			fold_into(row, next);
		}
	}
}

static void hide_routine_sections(void)
{
	for_each_shown(row) {
		if (row->is_routine)
			hide(row);
	}
}

/* Keeps the first and the last round of a loop that one process goes through by itself. */
static void hide_middle_rounds(void)
{
	for (struct row *row = rows; row != NULL; row = next_shown(row)) {
		struct row *ahead = row->is_hidden ? NULL : next_in_turn(row), *behind = row,
			   *second;
		int32 round = 1, repeats = 0;

		for (; ahead != NULL && ahead->site != row->site && round < LONGEST_ROUND; round++)
			ahead = next_in_turn(ahead);
		for (second = ahead;
		     ahead != NULL && ahead->site == behind->site && !is_essential(behind);
		     repeats++) {
			behind = next_shown(behind);
			ahead = next_in_turn(ahead);
		}
		if (repeats < round + 3)
			continue;
		for (row = second; row != behind; row = next_shown(row))
			put_in_gap(row);
	}
}

/* A process that blocks and does not appear again has plainly had its turn. */
static void hide_last_waits(void)
{
	for_each_shown(row) {
		struct row *later = next_shown(row);

		while (later != NULL && later->actor != row->actor)
			later = next_shown(later);
		if (row->blocks && later == NULL && !row->actor->is_involved)
			hide(row);
	}
}

/* The last resort, for a story that would fill many pages. */
static void hide_middle(void)
{
	int32 place = 0, count = count_lines();

	for_each_shown(row) {
		place += 1 + (row->steps_before > 0);
		if (place > FIRST_SHOWN && place <= count - LAST_SHOWN)
			put_in_gap(row);
	}
}

int32 choose_rows(int32 room)
{
	static void (*const savings[])(void) = { hide_sleeps_and_starts, fold_updates,
						 hide_routine_sections, hide_middle_rounds };

	for_each_row(row)
		row->is_hidden = row->is_noise = is_noise(row) && !is_essential(row);
	if (!options.tells_everything) {
		keep_failing_line();
		hide_private_rows();
		join_calls_and_blocks();
		find_routine_sections();
		keep_what_leads_to_failure();
		for (uint32 i = 0; i < sizeof savings / sizeof savings[0]; i++) {
			if (count_lines() > room || count_lines() > ROOMY_TABLE)
				savings[i]();
		}
		if (count_lines() > room)
			hide_last_waits();
		hide_middle();
	}
	for (struct actor *actor = cast; actor < cast + cast_size; actor++)
		actor->is_shown = false;
	for_each_shown(row)
		row->actor->is_shown = row->kind != ROW_LOOP;
	return count_lines();
}
