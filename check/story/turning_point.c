/* Looks for the last point at which a failing schedule could still have ended well, and for whether
 * it would fail if every sleep lasted its time. */
#include <check/reductions/sharing.h>
#include <check/search/goal.h>
#include <check/search/plan.h>
#include <check/states/store.h>
#include <check/story/turning_point.h>
#include <string.h>

#define MOST_WORK 150000    /* moves */
#define OVERTIME 500	    /* milliseconds past the budget */
#define EXTRA_MOVES 200	    /* that a trial gets, beyond twice what the schedule has left */
#define LONGEST_SLEEP 20000 /* moves; others that work for longer are taken to be endless */
#define RANDOM_ENDINGS 3
#define LOOK_AHEAD 3

struct turning_point turning_point;

static struct trial_move *path;
static int32 path_length;
static move moves[2 * NPROC];

static void go_to(int32 length)
{
	begin_trial(NULL);
	while (trial.length < length && trial_can_go_on())
		make_trial_move(path[trial.length].choice);
}

static bool has_failed(void)
{
	return step.failure != NO_FAILURE || step.broke_exclusion;
}

static bool ends_well(uint32 *random_state)
{
	int32 limit = 2 * path_length - trial.length + EXTRA_MOVES, count;

	while (!has_failed() && trial_can_go_on() && trial.length < limit) {
		if ((count = list_moves(moves)) == 0)
			return !is_deadlocked();
		make_trial_move(natural_move(moves, count, random_state));
	}
	return !has_failed();
}

/* Tries each move that could come after that many, and a few endings for each. */
static bool can_be_saved_after(int32 length)
{
	static struct trial fork;
	static move choices[2 * NPROC];
	uint32 state, random_state = 1;
	int32 count;

	go_to(length);
	state = save_state();
	fork = trial;
	count = list_moves(choices);
	for (int32 i = 0; i < count + RANDOM_ENDINGS && !trials_must_stop(); i++) {
		restore_state(state);
		trial = fork;
		make_trial_move(choices[i % count]);
		if (ends_well(i < count ? NULL : &random_state))
			return true;
	}
	return false;
}

static struct moment moment_of(const struct trial_move *made)
{
	return (struct moment){ made->mover, made->hooks_before, made->choice < 0 };
}

/* A run that ends well is proof, but one that is not found is none. So it looks a little past each
 * point that the binary search settles on. */
static void find_point_of_no_return(void)
{
	int32 saved = -1, lost = path_length;

	while (saved + 1 < lost && !trials_must_stop()) {
		int32 middle = (saved + lost + 1) / 2;

		if (can_be_saved_after(middle))
			saved = middle;
		else
			lost = middle;
		for (int32 ahead = lost + 1;
		     saved + 1 == lost && ahead <= lost + LOOK_AHEAD && ahead < path_length;
		     ahead++) {
			if (can_be_saved_after(ahead)) {
				saved = ahead;
				lost = path_length;
			}
		}
	}
	if (saved >= 0 && !trials_must_stop())
		turning_point.no_return = moment_of(&path[saved]);
}

/* If the others never come to rest, the sleep has to end in the middle of their work. */
static bool could_end_on_time(int32 wake)
{
	int32 count;

	go_to(wake);
	while (ends_a_sleep(path[wake].choice) && trial.length < wake + LONGEST_SLEEP &&
	       trial_can_go_on() && (count = list_moves(moves)) > 0)
		make_trial_move(natural_move(moves, count, NULL));
	return !ends_a_sleep(path[wake].choice);
}

static bool fails_with_patience(void)
{
	struct plan plan = { allocate(MOST_TRIAL_MOVES * sizeof *plan.turns), .is_patient = true };

	for (int32 i = 0; i < path_length; i++)
		extend_plan(&plan, &path[i]);
	return follow_plan(&plan, 2 * path_length + EXTRA_MOVES, MOST_TRIAL_MOVES, NULL) >= 0;
}

static void judge_sleeps(void)
{
	int32 last = -1;

	for (int32 i = 0; i < path_length && turning_point.early_wake_count < MOST_EARLY_WAKES;
	     i++) {
		if (path[i].is_early) {
			turning_point.early_wakes[turning_point.early_wake_count++] =
				moment_of(&path[i]);
			last = i;
		}
	}
	turning_point.needs_early_wake =
		last >= 0 && !fails_with_patience() && could_end_on_time(last);
}

void find_turning_point(const struct schedule *schedule, uint32 first_state)
{
	static struct schedule copy; /* buffered writes are counted only while one is made */

	forget_sharing();
	open_trials(first_state, MOST_WORK, OVERTIME);
	if (set_goal(schedule, &copy)) {
		path = allocate(MOST_TRIAL_MOVES * sizeof *path);
		path_length = trial.length;
		memcpy(path, trial.moves, path_length * sizeof *path);
		judge_sleeps();
		/* A race or an endless run is not something that one trial could rule out. */
		if (schedule->loop_start < 0 && schedule->verdict != RACE &&
		    schedule->verdict != STUCK)
			find_point_of_no_return();
	}
	close_trials();
}
