/* An assertion, a fault or a race is the same if it comes at the same place in the program. What
 * goes on for ever was proved from the graph of states, so a trial must reach one of the very
 * states for which that proof holds. Only a cycle of waits can be recognized in other states too.
 */
#include <check/search/circles.h>
#include <check/search/goal.h>
#include <check/search/stuck.h>
#include <check/stepping/current.h>
#include <check/stepping/threads.h>
#include <semaphore.h>
#include <string.h>

#define LONGEST_LOOP 4000 /* moves */

static struct {
	enum verdict verdict;
	uint32 site;
	bool repeats;
	int32 loop_length;
	move loop[LONGEST_LOOP];
	uint32 states[LONGEST_LOOP]; /* before each move of the loop; or the one state to reach */
	bool is_stuck[NPROC];
	uint32 stuck, cycle, waits; /* two sets of bits, and a signature */
} goal;

static uint32 site_of_failure(void)
{
	if (step.failure != NO_FAILURE)
		return program_site(failed_frame);
	if (goal.verdict != RACE || step.racer == EMPTY)
		return 0;
	return positions.of[step.racer].is_at_hook ? pending_hook(step.racer)->address : 0;
}

static bool is_about_to_stop(pid32 pid)
{
	const struct position *position = &positions.of[pid];

	return position->is_leaving ||
	       (position->thread_call != NULL && would_block(position->thread_call)) ||
	       (position->is_at_wait && semtab[position->awaited].scount <= 0);
}

static const struct schedule *original;

static bool moves_in_loop(pid32 pid)
{
	for (int32 i = original->loop_start; i >= 0 && i < original->length; i++) {
		if (original->segments[i].choice == pid)
			return true;
	}
	return false;
}

/* The reductions leave a process standing before its exit, or before a wait that would block. In a
 * story it would seem to be preempted for ever. */
static void let_bystanders_stop(void)
{
	static move moves[2 * NPROC];

	if (has_behaviour(USES_MARKERS | CONTROLS_OTHER_PROCESSES))
		return;
	for (pid32 pid = 1; pid <= positions.highest_pid && trial_can_go_on(); pid++) {
		if (is_about_to_stop(pid) && !moves_in_loop(pid) &&
		    is_among((move)pid, moves, list_moves(moves)))
			make_trial_move((move)pid);
	}
}

static struct trial before_loop;

static void note_start_of_loop(void)
{
	let_bystanders_stop();
	before_loop = trial;
	trial.schedule = NULL;
	goal.states[0] = save_state();
}

/* Goes round once more for the states. Each is a way in, if the loop really closes. */
static bool note_loop(void)
{
	goal.loop_length = trial.length - before_loop.length;
	if (goal.loop_length > LONGEST_LOOP || save_state() != goal.states[0] ||
	    (goal.loop_length == 0) != (original->loop_start == original->length))
		return false;
	for (int32 i = 0; i < goal.loop_length; i++) {
		goal.loop[i] = trial.moves[before_loop.length + i].choice;
		goal.states[i] = save_state();
		make_move(goal.loop[i], RANDOM_STEP, NULL);
	}
	trial = before_loop;
	return true;
}

static void note_stuck_processes(void)
{
	let_bystanders_stop();
	memcpy(goal.is_stuck, original->is_stuck, sizeof goal.is_stuck);
	for_each_in(pid, ~0u)
		goal.stuck |= (uint32)(pid < NPROC && goal.is_stuck[pid]) << pid;
	goal.states[0] = save_state();
	goal.waits = signature_of_waits(goal.stuck, true);
	goal.cycle = positions.has_killed ? 0 : find_circular_wait(goal.stuck);
}

static bool try_to_set_goal(const struct schedule *schedule, struct schedule *copy)
{
	original = schedule;
	goal.verdict = schedule->verdict;
	goal.repeats = schedule->loop_start >= 0;
	goal.stuck = goal.loop_length = 0;
	memset(goal.is_stuck, 0, sizeof goal.is_stuck);
	if (!retrace(schedule, copy, note_start_of_loop))
		return false;
	if (goal.repeats)
		return note_loop();
	if (goal.verdict == STUCK)
		note_stuck_processes();
	goal.site = site_of_failure();
	return is_at_goal();
}

/* A trial takes at once what it thinks private, and may then learn that it was not. */
bool set_goal(const struct schedule *schedule, struct schedule *copy)
{
	bool is_set;

	do {
		apply_what_was_learned();
		is_set = try_to_set_goal(schedule, copy);
	} while (has_learned && !trials_must_stop());
	return is_set && !has_learned;
}

/* The place in the loop at which the trial is, or -1. */
static int32 way_into_loop(void)
{
	uint32 state = save_state();
	int32 place = goal.loop_length > 0 ? goal.loop_length - 1 : 0;

	while (place >= 0 && goal.states[place] != state)
		place--;
	return place;
}

static bool is_stuck_alike(void)
{
	for_each_in(pid, goal.stuck) {
		if (!is_blocked(pid))
			return false;
	}
	if (save_state() == goal.states[0])
		return true;
	return goal.cycle == goal.stuck && signature_of_waits(goal.stuck, true) == goal.waits &&
	       !positions.has_killed && positions.sole_runner == NULLPROC &&
	       find_circular_wait(goal.stuck) == goal.cycle && stay_blocked(goal.stuck, 2, 200);
}

bool is_at_goal(void)
{
	if (step.failure != NO_FAILURE)
		return !goal.repeats && step.failure == goal.verdict &&
		       site_of_failure() == goal.site;
	if (goal.repeats)
		return way_into_loop() >= 0;
	switch (goal.verdict) {
	case DEADLOCK:
		return trial.runner == EMPTY && is_deadlocked();
	case EXCLUSION:
		return step.broke_exclusion;
	case RACE:
		return step.raced && site_of_failure() == goal.site;
	case STUCK:
		return is_stuck_alike();
	default:
		return false;
	}
}

bool complete_schedule(void)
{
	struct schedule *schedule = trial.schedule;

	schedule->verdict = goal.verdict;
	memcpy(schedule->is_stuck, goal.is_stuck, sizeof goal.is_stuck);
	if (goal.repeats) {
		int32 start = way_into_loop();

		schedule->loop_start = schedule->length;
		for (int32 i = 0; i < goal.loop_length; i++)
			make_move(goal.loop[(start + i) % goal.loop_length], RANDOM_STEP, schedule);
	}
	return schedule->length < MAX_SEGMENTS;
}
