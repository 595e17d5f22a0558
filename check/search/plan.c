/* Follows a plan. A turn that cannot be taken yet waits, and the first one that can is taken. Every
 * move comes from list_moves, so the result is always a schedule that the kernel could give. */
#include <check/reductions/sharing.h>
#include <check/search/goal.h>
#include <check/search/plan.h>
#include <queue.h>
#include <random.h>

void extend_plan(struct plan *plan, const struct trial_move *made)
{
	struct turn *last = &plan->turns[plan->length - 1];

	/* A turn wakes its process, so the end of a sleep needs no turn of its own just before. */
	if (plan->length > 0 && last->choice == ~made->choice && made->choice > 0 &&
	    made[-1].ends_sleep) {
		last->choice = made->choice;
		last->moves = 0;
	} else if (plan->length == 0 || last->choice != made->choice || made[-1].ends_turn) {
		last = &plan->turns[plan->length++];
		*last = (struct turn){ made->choice, .may_wake_early = made->is_early };
	}
	last->moves++;
	last->is_preempted = made->is_preempted;
}

static struct plan *plan;
static int32 first_open; /* the turns before it are used up */
static move moves[2 * NPROC];
static int32 move_count;

static bool is_allowed(move choice, const struct turn *turn)
{
	return is_among(choice, moves, move_count) &&
	       ((turn->may_wake_early && !plan->is_patient) || !is_early_wake(choice));
}

static bool can_be_taken(const struct turn *turn)
{
	pid32 pid = turn->choice;

	if (pid <= 0 || pid >= NPROC || !ends_a_sleep((move)~pid))
		return is_allowed(turn->choice, turn);
	return positions.sole_runner == NULLPROC &&
	       (options.any_priority || proctab[pid].prprio >= firstkey(readylist)) &&
	       is_allowed((move)~pid, turn);
}

/* The runner's next turn; or with EMPTY, the first that can be taken. NULL if there is none. */
static struct turn *next_turn(pid32 runner)
{
	while (first_open < plan->length && plan->turns[first_open].moves <= 0)
		first_open++;
	for (struct turn *turn = &plan->turns[first_open]; turn < &plan->turns[plan->length];
	     turn++) {
		if (turn->moves > 0 &&
		    (runner != EMPTY ? turn->choice == runner : can_be_taken(turn)))
			return turn;
	}
	return NULL;
}

static bool is_stopped_at_gate(uint32 *random_state)
{
	for (int32 i = 0; i < plan->gate_count; i++) {
		if (plan->gates[i] == trial.moves[trial.length - 1].place &&
		    (random_state == NULL || random_below(random_state, 3) > 0)) {
			plan->gates[i] = plan->gates[--plan->gate_count];
			return true;
		}
	}
	return false;
}

static bool runner_goes_on(void)
{
	return trial.runner != EMPTY && !trial.of[trial.runner].is_held &&
	       !is_spinning_in_trial(trial.runner) &&
	       is_among((move)trial.runner, moves, move_count);
}

/* Returns whether the plan had a say in the move. */
static bool make_next_move(uint32 *random_state)
{
	bool goes_on = runner_goes_on();
	struct turn *turn = options.has_buffers || !goes_on ? next_turn(EMPTY) : NULL;

	if (goes_on && (turn == NULL || !is_flush(turn->choice)))
		turn = next_turn(trial.runner);
	if (turn == NULL) {
		make_trial_move(goes_on ? (move)trial.runner
					: natural_move(moves, move_count, random_state));
	} else if (!is_among(turn->choice, moves, move_count)) {
		make_trial_move((move)~turn->choice);
	} else {
		make_trial_move(turn->choice);
		turn->moves--;
	}
	if (trial.runner != EMPTY && ((turn != NULL && turn->moves == 0 && turn->is_preempted) ||
				      is_stopped_at_gate(random_state))) {
		trial.of[trial.runner].is_held = true;
		return true;
	}
	return turn != NULL || random_state != NULL;
}

int32 follow_plan(struct plan *wanted, int32 most_moves, int32 most_preemptions,
		  struct schedule *schedule)
{
	uint32 *random_state = wanted->seed != 0 ? &wanted->seed : NULL;
	int32 planned = 0;

	plan = wanted;
	first_open = 0;
	begin_trial(schedule);
	while (trial_can_go_on() && trial.length < most_moves &&
	       (move_count = list_moves(moves)) > 0) {
		if (make_next_move(random_state))
			planned = trial.length;
		if (trial.preemptions > most_preemptions)
			break;
		if (is_at_goal())
			return planned;
	}
	return -1;
}
