/* Shrinks a failing schedule: edits it in small ways, and keeps each edit after which it fails in
 * the same way and is simpler, until there is no such edit.
 *
 * Simpler means, in this order: no sleep ends early, fewer preemptions, and a shorter story.
 */
#include <check/reductions/sharing.h>
#include <check/search/goal.h>
#include <check/search/plan.h>
#include <check/search/shrink.h>
#include <check/states/store.h>
#include <string.h>

#define MOST_WORK 400000 /* moves */
#define OVERTIME 300	 /* milliseconds past the budget */
#define GATE_WORK 8000	 /* moves, for each round of trials with gates */
#define MOST_GATE_TRIALS 100
/* What a story's size counts for a switch and for an early wake. A move counts 2, or 3 if planned.
 */
#define TURN_SIZE 8
#define EARLY_WAKE_SIZE 30
#define EXTRA_MOVES 200 /* that a trial gets, beyond twice the length of the best */

struct cost {
	bool wakes_early;
	int32 preemptions, size;
};

static struct {
	struct schedule *schedule;
	struct trial_move *moves;
	int32 length, planned;
	struct plan plan; /* of the moves that are planned; the rest are natural */
	struct cost cost;
} best;

static struct plan plan;
static struct schedule candidate;
static bool has_lost_track;

static struct cost cost_of_trial(int32 planned)
{
	return (struct cost){ trial.early_wakes > 0, trial.preemptions,
			      2 * trial.length + TURN_SIZE * trial.turns +
				      EARLY_WAKE_SIZE * trial.early_wakes + planned };
}

static bool is_lower(struct cost a, struct cost b)
{
	if (a.wakes_early != b.wakes_early)
		return b.wakes_early;
	return a.preemptions != b.preemptions ? a.preemptions < b.preemptions : a.size < b.size;
}

static void keep_trial(int32 planned)
{
	memcpy(best.moves, trial.moves, trial.length * sizeof *best.moves);
	best.length = trial.length;
	best.planned = planned;
	best.cost = cost_of_trial(planned);
	best.plan.length = 0;
	for (int32 i = 0; i < planned; i++)
		extend_plan(&best.plan, &best.moves[i]);
}

static void clear_plan(void)
{
	plan = (struct plan){ plan.turns, .is_patient = !best.cost.wakes_early };
}

static void copy_best_plan(void)
{
	clear_plan();
	plan.length = best.plan.length;
	memcpy(plan.turns, best.plan.turns, plan.length * sizeof *plan.turns);
}

static void start_from_schedule(void)
{
	has_lost_track = !set_goal(best.schedule, &candidate) || !complete_schedule();
	if (has_lost_track)
		return;
	keep_trial(trial.length);
	*best.schedule = candidate;
}

/* Returns whether the plan led to something simpler, or at least to new knowledge. */
static bool try_plan(void)
{
	bool may_trade = plan.is_patient && best.cost.wakes_early;
	int32 planned;

	if (has_lost_track)
		return false;
	planned = follow_plan(&plan, 2 * best.length + EXTRA_MOVES,
			      best.cost.preemptions + (may_trade ? NPROC : 0), &candidate);
	if (planned < 0 || !is_lower(cost_of_trial(planned), best.cost) || !complete_schedule())
		return false;
	/* The trial may have passed over places that now matter. */
	if (has_learned) {
		start_from_schedule();
		return true;
	}
	keep_trial(planned);
	*best.schedule = candidate;
	return true;
}

/* Each edit changes the plan at one turn, and returns false if it does not apply there. */
typedef bool edit(int32 turn);

static int32 next_of_same_process(int32 turn)
{
	int32 next = turn + 1;

	while (next < plan.length && plan.turns[next].choice != plan.turns[turn].choice)
		next++;
	return next;
}

static void move_turn(int32 from, int32 to)
{
	struct turn moved = plan.turns[from];

	for (; from != to; from += from < to ? 1 : -1)
		plan.turns[from] = plan.turns[from < to ? from + 1 : from - 1];
	plan.turns[to] = moved;
}

static bool remove_preemption(int32 turn)
{
	bool was_preempted = plan.turns[turn].is_preempted;

	plan.turns[turn].is_preempted = false;
	return was_preempted;
}

static bool wake_on_time(int32 turn)
{
	bool was_early = plan.turns[turn].may_wake_early;

	plan.turns[turn].may_wake_early = false;
	return was_early;
}

static bool delay_turn(int32 turn)
{
	int32 next = next_of_same_process(turn);

	if (next == turn + 1)
		return false;
	plan.turns[turn].is_preempted &= next == plan.length;
	move_turn(turn, next - 1);
	return true;
}

/* Adds the first run of moves that the process makes after the planned ones. */
static void plan_natural_turn(move choice)
{
	int32 i = best.planned;

	while (i < best.length && best.moves[i].choice != choice)
		i++;
	for (; i < best.length && best.moves[i].choice == choice; i++)
		extend_plan(&plan, &best.moves[i]);
}

static bool hasten_next_turn(int32 turn)
{
	int32 next = next_of_same_process(turn);

	if (next == plan.length)
		plan_natural_turn(plan.turns[turn].choice);
	if (next == turn + 1 || next == plan.length || plan.turns[turn].is_preempted)
		return false;
	for (; next < plan.length && plan.turns[next].choice == plan.turns[turn].choice; next++)
		move_turn(next, ++turn);
	return true;
}

static bool drop_turn(int32 turn)
{
	plan.turns[turn].moves = 0;
	return true;
}

static bool drop_process(int32 turn)
{
	if (next_of_same_process(turn) == plan.length)
		return false;
	for (; turn < plan.length; turn = next_of_same_process(turn))
		plan.turns[turn].moves = 0;
	return true;
}

static bool shift_preemption(int32 turn, int32 moves)
{
	int32 next = next_of_same_process(turn);

	plan.turns[turn].moves += moves;
	if (next < plan.length)
		plan.turns[next].moves -= moves;
	return plan.turns[turn].is_preempted && plan.turns[turn].moves > 0;
}

static bool preempt_earlier(int32 turn)
{
	return shift_preemption(turn, -1);
}

static bool preempt_later(int32 turn)
{
	return shift_preemption(turn, 1);
}

static bool try_everywhere(edit *change)
{
	bool has_improved = false;

	for (int32 turn = 0; turn < best.plan.length && !trials_must_stop();) {
		copy_best_plan();
		if (change(turn) && try_plan())
			has_improved = true;
		else
			turn++;
	}
	return has_improved;
}

/* Leaves as much as it can of the end to natural moves. */
static bool shorten_plan(void)
{
	bool has_improved = false;

	for (int32 cut = best.plan.length; cut > 0;) {
		copy_best_plan();
		plan.length -= cut;
		if (plan.length >= 0 && try_plan())
			has_improved = true;
		else
			cut /= 2;
	}
	return has_improved;
}

/* The last move after which the process is just as it was after the given one. */
static int32 end_of_spin(int32 first)
{
	const struct trial_move *start = &best.moves[first];
	int32 last = first;

	for (int32 i = first + 1; i < best.planned && start->fingerprint != 0; i++) {
		if (best.moves[i].mover != start->mover)
			continue;
		if (best.moves[i].changes_variable)
			break;
		if (best.moves[i].fingerprint == start->fingerprint)
			last = i;
	}
	return last;
}

static bool drop_spinning(void)
{
	bool has_improved = false;

	for (int32 first = 0; first < best.planned && !trials_must_stop(); first++) {
		int32 last = end_of_spin(first);

		if (last == first)
			continue;
		clear_plan();
		for (int32 i = 0; i < best.planned; i++) {
			if (i <= first || i > last ||
			    best.moves[i].mover != best.moves[first].mover)
				extend_plan(&plan, &best.moves[i]);
			else if (plan.turns[plan.length - 1].choice == best.moves[first].mover)
				plan.turns[plan.length - 1].is_preempted =
					best.moves[i].is_preempted;
		}
		has_improved |= try_plan();
	}
	return has_improved;
}

static bool let_sleeps_last(void)
{
	copy_best_plan();
	plan.is_patient = true;
	return best.cost.wakes_early && try_plan();
}

/* Forgets who ran when, and keeps only the places of the preemptions. That moves a failure to the
 * first round of a loop, and to the first processes that can cause it. */
static bool start_afresh(void)
{
	bool has_improved = false;

	for (int32 seed = 0, work = 0; seed < MOST_GATE_TRIALS && work < GATE_WORK; seed++) {
		clear_plan();
		plan.seed = seed * 0x9e3779b1;
		for (int32 i = 0; i < best.length && plan.gate_count < MOST_GATES; i++) {
			if (best.moves[i].is_preempted)
				plan.gates[plan.gate_count++] = best.moves[i].place;
		}
		/* Most of the trials do without one of them. */
		if (seed % 4 != 0 && plan.gate_count > 1) {
			plan.gate_count--;
			plan.gates[seed / 4 % (plan.gate_count + 1)] = plan.gates[plan.gate_count];
		}
		has_improved |= try_plan();
		work += trial.work;
	}
	return has_improved;
}

static bool try_edits(void)
{
	static edit *const edits[] = { remove_preemption, wake_on_time, delay_turn,
				       drop_process,	  drop_turn,	hasten_next_turn,
				       preempt_earlier,	  preempt_later };
	bool has_improved = let_sleeps_last();

	has_improved |= shorten_plan();
	has_improved |= drop_spinning();
	for (uint32 i = 0; i < sizeof edits / sizeof edits[0]; i++)
		has_improved |= try_everywhere(edits[i]);
	return has_improved;
}

bool shrink(struct schedule *schedule, uint32 first_state)
{
	bool is_finished;

	best.schedule = schedule;
	best.moves = allocate(MOST_TRIAL_MOVES * sizeof *best.moves);
	best.plan.turns = allocate(MOST_TRIAL_MOVES * sizeof *plan.turns);
	plan.turns = allocate(MOST_TRIAL_MOVES * sizeof *plan.turns);
	options.has_buffers = schedule->has_buffers;
	open_trials(first_state, MOST_WORK, OVERTIME);
	start_from_schedule();
	start_afresh();
	do {
		while (try_edits())
			continue;
	} while (start_afresh());
	is_finished = !has_lost_track && !trials_must_stop();
	close_trials();
	return is_finished;
}
