/* Randomized priority search (PCT), for when there are too many states to visit.
 *
 * Each process gets a random rank, the best-ranked one that can move does, and at a few random
 * steps the one that has just moved drops to last.
 */
#include <check/reductions/sharing.h>
#include <check/reductions/waits.h>
#include <check/search/circles.h>
#include <check/search/random.h>
#include <check/search/stuck.h>
#include <check/search/systematic.h>
#include <check/states/store.h>
#include <check/stepping/output.h>
#include <inspect.h>
#include <random.h>

#define MOST_MOVES 3000
#define MOST_CHANGES 4
#define SPIN_LIMIT 100 /* moves in a row, after which a process is taken to be waiting */

uint32 random_schedules, places_reached;
bool race_is_known;
static uint32 random_state;
static int32 move_limit; /* mostly low, for the sake of programs that never end */
static enum step_style style;

static struct run {
	move moves[MOST_MOVES];
	int32 length;
	enum verdict failure;
} latest;

/* How a run chooses among the moves. runner could go on without a preemption, or is EMPTY. */
typedef move chooser(const move moves[], int32 count, pid32 runner);

static enum verdict failure_after_move(void)
{
	if (step.failure != NO_FAILURE)
		return step.failure;
	return step.broke_exclusion ? EXCLUSION : step.raced && !race_is_known ? RACE : NO_FAILURE;
}

static uint32 place_of(move choice)
{
	if (choice >= 0 && choice < FIRST_CHOICE && positions.of[choice].thread_call != NULL)
		return call_site_of(choice);
	return choice >= 0 && choice < FIRST_CHOICE && positions.of[choice].is_at_hook
		       ? pending_hook(choice)->code
		       : 0;
}

/* Counts the pairs of places at which one process has taken over from another. */
static void note_switch(pid32 from, move to)
{
	static uint32 seen[4096];
	uint32 bit = (place_of((move)from) * 31 + place_of(to)) * 0x9e3779b1 >> 15;

	places_reached += !(seen[bit / 32] >> bit % 32 & 1);
	seen[bit / 32] |= 1u << bit % 32;
}

static void run_from(uint32 state, chooser *choose, struct schedule *schedule)
{
	static move moves[2 * NPROC];
	pid32 runner = EMPTY;

	restore_state(state);
	latest.failure = NO_FAILURE;
	for (latest.length = 0; latest.length < move_limit && latest.failure == NO_FAILURE;) {
		int32 count = list_moves(moves);
		move choice;

		if (count == 0) {
			latest.failure = is_deadlocked() ? DEADLOCK : NO_FAILURE;
			let_waiters_block(schedule);
			return;
		}
		choice = latest.moves[latest.length] = choose(moves, count, runner);
		/* A kill would hide a deadlock. */
		if (choice >= 0 && choice < FIRST_CHOICE && positions.of[choice].is_at_kill &&
		    is_stuck_in_cycle(schedule)) {
			latest.failure = STUCK;
			return;
		}
		if (runner != EMPTY && choice != runner)
			note_switch(runner, choice);
		latest.length++;
		make_move(choice, style, schedule);
		flush_output();
		runner = still_running_after(choice);
		/* It is not among the moves, so a run that chose it could not be repeated. */
		if (runner != EMPTY && is_held_at_wait(runner))
			runner = EMPTY;
		latest.failure = failure_after_move();
		if (schedule == NULL && step.was_long &&
		    milliseconds_used() >= options.milliseconds)
			move_limit = latest.length;
	}
	if (latest.failure == NO_FAILURE && is_stuck_in_cycle(schedule))
		latest.failure = STUCK;
}

static int32 ranks[2 * NPROC], lowest_rank, change_points[MOST_CHANGES], streak;

static int32 *rank_of(move choice)
{
	return &ranks[choice >= FIRST_CHOICE ? NPROC : choice + NPROC];
}

static move by_rank(const move moves[], int32 count, pid32 runner)
{
	move best = moves[0];

	if (best >= FIRST_CHOICE)
		return moves[random_below(&random_state, count)];
	if (latest.length > 0) {
		move previous = latest.moves[latest.length - 1];
		bool drops = previous < 0 || ++streak > SPIN_LIMIT;

		for (int32 i = 0; i < MOST_CHANGES; i++)
			drops |= change_points[i] == latest.length;
		if (drops)
			*rank_of(previous) = --lowest_rank;
	}
	for (int32 i = 1; i < count; i++)
		best = *rank_of(moves[i]) > *rank_of(best) ? moves[i] : best;
	if (latest.length == 0 || best != latest.moves[latest.length - 1])
		streak = 0;
	return best;
}

static move by_chance(const move moves[], int32 count, pid32 runner)
{
	return moves[random_below(&random_state, count)];
}

static uint32 gate, next_gate, places_seen;

/* Holds processes at one place in the code until nobody else can move. That finds the failures that
 * need a crowd there, which would take many lucky drops in rank. */
static move by_gathering(const move moves[], int32 count, pid32 runner)
{
	int32 first = (int32)random_below(&random_state, count);

	/* The next run's gate is any place that this one passes. */
	if (runner != EMPTY && random_below(&random_state, ++places_seen) == 0)
		next_gate = place_of(runner);
	if (runner != EMPTY && place_of(runner) != gate && latest.length % SPIN_LIMIT != 0)
		return runner;
	for (int32 i = 0; i < count; i++) {
		if (place_of(moves[(first + i) % count]) != gate)
			return moves[(first + i) % count];
	}
	return moves[first];
}

static void choose_run(void)
{
	int32 changes = (int32)random_below(&random_state, MOST_CHANGES + 1);

	gate = next_gate;
	lowest_rank = places_seen = 0;
	move_limit = random_schedules % 5 == 0 ? MOST_MOVES : MOST_MOVES / 10;
	/* Threads come in crowds, and the search's long steps get through one many times sooner. */
	style = speaks_of_threads && random_schedules % 3 != 2 ? SEARCH_STEP : RANDOM_STEP;
	for (int32 i = 0; i < 2 * NPROC; i++)
		ranks[i] = 1 + (int32)random_below(&random_state, 1 << 20);
	for (int32 i = 0; i < MOST_CHANGES; i++)
		change_points[i] =
			i < changes ? 1 + (int32)random_below(&random_state, latest.length + 1) : 0;
}

static move as_before(const move moves[], int32 count, pid32 runner)
{
	return latest.moves[latest.length];
}

bool search_at_random_until(uint32 deadline, uint32 first_state, struct schedule *schedule)
{
	do {
		static chooser *const ways[] = { by_rank, by_gathering, by_rank, by_chance };

		choose_run();
		run_from(first_state, ways[random_schedules++ % 4], NULL);
		/* A run that has taught something may have passed places that now matter. */
		if (has_learned) {
			restart_search();
			latest.failure = NO_FAILURE;
		}
	} while (latest.failure == NO_FAILURE && milliseconds_used() < deadline);
	if (latest.failure == NO_FAILURE)
		return false;

	clear_schedule(schedule);
	run_from(first_state, as_before, schedule);
	schedule->verdict = latest.failure;
	return true;
}
