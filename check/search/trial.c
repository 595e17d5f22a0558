/* Makes and records the moves of a trial, and knows which move would be the natural one. */
#include <check/search/circles.h>
#include <check/search/trial.h>
#include <check/stepping/current.h>
#include <check/stepping/output.h>
#include <check/tso/buffers.h>
#include <random.h>
#include <string.h>

#define HOOKS_A_MOVE 256 /* that count as the work of one more move */
#define FINGERPRINT_WORDS 256
#define CLOCK_INTERVAL 32 /* moves between two looks at the time */
#define NEVER 0xffffffff

struct trial trial;

static uint32 root_state, work, work_limit, next_look, deadline;
static bool is_out_of_time, was_abandoned;
static void (*end_search)(void);

/* What the search cannot follow ends only the trial that met it. */
static void abandon_trial(void)
{
	if (currpid == NULLPROC)
		end_search();
	was_abandoned = true;
	fail_step(NO_FAILURE, NULL);
}

void open_trials(uint32 first_state, uint32 most_work, uint32 overtime)
{
	trial.moves = trial.moves ?: allocate(MOST_TRIAL_MOVES * sizeof *trial.moves);
	root_state = first_state;
	work = next_look = 0;
	work_limit = most_work;
	deadline = options.milliseconds + overtime;
	options.keeps_calls_apart = true;
	end_search = on_abandon;
	on_abandon = abandon_trial;
	/* Or else a move would drop messages that only another schedule receives. */
	learn_behaviour(USES_MESSAGES);
}

void close_trials(void)
{
	on_abandon = end_search;
	output_length = 0;
}

bool trials_must_stop(void)
{
	if (work >= next_look) {
		next_look = work + CLOCK_INTERVAL;
		is_out_of_time = milliseconds_used() >= deadline;
	}
	return work >= work_limit || is_out_of_time;
}

static void add_work(uint32 hooks)
{
	work += 1 + hooks / HOOKS_A_MOVE;
	trial.work += 1 + (int32)(hooks / HOOKS_A_MOVE);
}

bool trial_can_go_on(void)
{
	return step.failure == NO_FAILURE && !was_abandoned && trial.length < MOST_TRIAL_MOVES &&
	       !trials_must_stop();
}

void begin_trial(struct schedule *schedule)
{
	restore_state(root_state);
	trial = (struct trial){ trial.moves, .runner = EMPTY, .schedule = schedule };
	step = (struct step){ .racer = EMPTY };
	was_abandoned = false;
	memset(hooks_passed_by, 0, sizeof hooks_passed_by);
	if (schedule != NULL)
		clear_schedule(schedule);
}

bool is_among(move choice, const move moves[], int32 count)
{
	while (count > 0 && moves[count - 1] != choice)
		count--;
	return count > 0;
}

bool is_spinning_in_trial(pid32 pid)
{
	return trial.of[pid].is_spinning && trial.of[pid].changes_seen == trial.changes;
}

bool ends_a_sleep(move choice)
{
	return choice < 0 && proctab[~choice].prstate == PR_SLEEP;
}

static bool has_work(pid32 pid)
{
	return proctab[pid].prstate == PR_READY && !is_spinning_in_trial(pid);
}

bool is_early_wake(move choice)
{
	if (!ends_a_sleep(choice) || trial.of[~choice].wake_time <= trial.time)
		return false;
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		/* A spinner keeps those of a lower priority from their work. */
		if (has_work(pid) &&
		    (options.any_priority || proctab[pid].prprio == firstkey(readylist)))
			return true;
		if (ends_a_sleep((move)~pid) && !is_spinning_in_trial(pid) &&
		    trial.of[pid].wake_time < trial.of[~choice].wake_time)
			return true;
	}
	return false;
}

static uint32 fingerprint_of(pid32 pid)
{
	const uint32 *word = (const uint32 *)pending_hook(pid);
	uint32 hash = 1;

	for (int32 i = 0; i < FINGERPRINT_WORDS && (char *)&word[i] <= proctab[pid].prstkbase; i++)
		hash = (hash << 13 | hash >> 19) * 0x9e3779b1 ^ word[i];
	return hash;
}

/* It spins if it has been here before, with the same locals, since anything last changed. */
static void watch_for_spinning(struct pace *pace, uint32 fingerprint)
{
	if (pace->changes_seen != trial.changes)
		pace->seen_count = 0;
	pace->changes_seen = trial.changes;
	pace->is_spinning = false;
	for (uint32 i = 0; i < pace->seen_count && i < SPIN_MEMORY; i++)
		pace->is_spinning |= pace->seen[i] == fingerprint;
	pace->seen[pace->seen_count++ % SPIN_MEMORY] = fingerprint;
}

static void note_result(struct trial_move *made)
{
	pid32 pid = made->mover;

	trial.runner = still_running_after(made->choice);
	made->ends_turn = trial.runner == EMPTY;
	made->changes_variable = step.changed_variable;
	trial.changes += step.changed_variable || (step.moved & ~(1u << pid % 32)) != 0;
	if (made->choice >= 0 && clock_can_wake(pid))
		trial.of[pid].wake_time =
			ends_a_sleep((move)~pid) ? trial.time + length_of_sleep[pid] : NEVER;
	if (!positions.of[pid].is_at_hook)
		return;
	made->place =
		pending_hook(pid)->kind == HOOK_CALL ? call_site_of(pid) : pending_hook(pid)->code;
	made->fingerprint = fingerprint_of(pid);
	watch_for_spinning(&trial.of[pid], made->fingerprint);
}

/* A write that reaches memory interrupts nobody. */
static void make_trial_flush(void)
{
	make_move(trial.moves[trial.length++].choice, RANDOM_STEP, trial.schedule);
	add_work(0);
	trial.changes++;
}

static void note_switch_to(pid32 pid)
{
	struct trial_move *previous = &trial.moves[trial.length - 1];

	while (is_flush(previous->choice))
		previous--;
	previous->is_preempted = trial.runner != EMPTY && trial.runner != pid;
	trial.preemptions += previous->is_preempted;
	trial.turns += previous->mover != pid;
	trial.of[previous->mover].is_held |= previous->is_preempted;
}

void make_trial_move(move choice)
{
	pid32 pid = mover_of(choice);
	struct trial_move *made = &trial.moves[trial.length];

	*made = (struct trial_move){ choice, (move)pid, .ends_sleep = ends_a_sleep(choice),
				     .is_early = is_early_wake(choice),
				     .hooks_before = hooks_passed_by[pid] };
	if (is_flush(choice)) {
		make_trial_flush();
		return;
	}
	if (trial.length > 0)
		note_switch_to(pid);
	trial.early_wakes += made->is_early;
	if (made->ends_sleep && !made->is_early && trial.of[pid].wake_time > trial.time)
		trial.time = trial.of[pid].wake_time;
	trial.of[pid].is_held = false;
	trial.of[pid].latest_move = ++trial.length;
	make_move(choice, RANDOM_STEP, trial.schedule);
	add_work(hooks_passed_by[pid] - made->hooks_before);
	trial.preemptions += step.woke_spuriously;
	if (step.failure == NO_FAILURE && !was_abandoned)
		note_result(made);
}

/* Among the last of these, the process that has gone longest without a move comes first. */
enum urgency {
	IS_RUNNING,
	HAS_WORK,
	IS_FLUSH,
	IS_DUE,
	IS_HELD,
	IS_NEXT_TO_WAKE,
	IS_IDLE,
	IS_EARLY = IS_IDLE + MOST_TRIAL_MOVES + 1
};

static int32 urgency_of(move choice)
{
	pid32 pid = mover_of(choice);
	const struct pace *pace = &trial.of[pid];

	if (is_early_wake(choice))
		return IS_EARLY;
	if (is_flush(choice))
		return IS_FLUSH;
	if (is_spinning_in_trial(pid) || (choice < 0 && !ends_a_sleep(choice)))
		return IS_IDLE + pace->latest_move;
	if (choice < 0)
		return pace->wake_time <= trial.time ? IS_DUE : IS_NEXT_TO_WAKE;
	return pace->is_held ? IS_HELD : pid == trial.runner ? IS_RUNNING : HAS_WORK;
}

move natural_move(const move moves[], int32 count, uint32 *random_state)
{
	move best = moves[0];
	int32 best_urgency = IS_EARLY + 1, ties = 0;

	if (trial.runner != EMPTY && is_among((move)trial.runner, moves, count) &&
	    urgency_of((move)trial.runner) == IS_RUNNING)
		return (move)trial.runner;
	for (int32 i = 0; i < count; i++) {
		int32 urgency = urgency_of(moves[i]);

		if (urgency > best_urgency)
			continue;
		ties = urgency < best_urgency ? 1 : ties + 1;
		best_urgency = urgency;
		/* A story is easier to follow if the process that moved last goes on. */
		if (random_state != NULL
			    ? random_below(random_state, ties) == 0
			    : ties == 1 || trial.of[mover_of(moves[i])].latest_move == trial.length)
			best = moves[i];
	}
	return best;
}

static bool try_move(move choice)
{
	static move moves[2 * NPROC];

	if (!trial_can_go_on() || !is_among(choice, moves, list_moves(moves)))
		return false;
	make_trial_move(choice);
	return true;
}

static enum verdict retraced_verdict;

/* A step goes on after these, so the schedule may be longer than the failure needs. */
static bool has_gone_far_enough(void)
{
	return step.failure != NO_FAILURE || (retraced_verdict == RACE && step.raced) ||
	       (retraced_verdict == EXCLUSION && step.broke_exclusion);
}

/* The segment counts private writes too, which a trial does not put in the buffer. */
static void retrace_flush(const struct segment *segment)
{
	int32 length;

	for (int32 left = (int32)segment->hooks; left > 0;) {
		const struct buffered_write *oldest = buffer_of(mover_of(segment->choice), &length);

		if (length == 0 || (left -= (int32)oldest->count) < 0 || !try_move(segment->choice))
			return;
	}
}

static bool retrace_segment(const struct segment *segment, uint32 hooks_at_end)
{
	move choice = segment->choice;

	if (is_flush(choice)) {
		retrace_flush(segment);
		return true;
	}
	if (choice < 0 || choice >= NPROC)
		return try_move(choice);
	/* The rest of a kernel call may pass no hook. */
	if (proctab[choice].prstate == PR_READY && !can_be_passed(choice) && !try_move(choice))
		return false;
	while (hooks_passed_by[choice] < hooks_at_end && !has_gone_far_enough()) {
		if (!try_move(choice))
			return false;
	}
	return true;
}

bool retrace(const struct schedule *schedule, struct schedule *copy, void (*at_loop)(void))
{
	static uint32 hooks_at_end[MAX_SEGMENTS];
	const struct segment *segments = schedule->segments;
	bool ends_in_failure;

	begin_trial(NULL);
	for (int32 i = 0; i < schedule->length; i++) {
		pid32 pid = mover_of(segments[i].choice);

		if (!trial_can_go_on() || !play_segment(&segments[i]))
			return false;
		add_work(step.hooks_passed);
		hooks_at_end[i] = hooks_passed_by[pid];
	}
	ends_in_failure = step.failure != NO_FAILURE;
	apply_what_was_learned();

	retraced_verdict = schedule->verdict;
	begin_trial(copy);
	for (int32 i = 0; i <= schedule->length && !has_gone_far_enough(); i++) {
		if (i == schedule->loop_start && at_loop != NULL)
			at_loop();
		if (i < schedule->length && !retrace_segment(&segments[i], hooks_at_end[i]))
			return false;
	}
	return ends_in_failure == (step.failure != NO_FAILURE);
}
