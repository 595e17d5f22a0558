/* Replays a schedule, and says what went wrong in it. */
#include <check/reductions/sharing.h>
#include <check/search/circles.h>
#include <check/search/stuck.h>
#include <check/stepping/output.h>
#include <check/story/mark.h>
#include <check/story/page.h>
#include <check/story/story.h>
#include <check/story/turning_point.h>
#include <check/story/wording.h>
#include <clock.h>
#include <core/stack.h>
#include <core/watch.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <driver/tty.h>
#include <fault.h>
#include <inspect.h>
#include <stdio.h>
#include <string.h>
#include <trace.h>
#include <waitable.h>

#define OVERTIME 600	/* milliseconds past the budget, after which only the end is recorded */
#define LAST_HOOKS 2000 /* that make up that end */

static struct {
	pid32 culprit, other;
	struct call_frame frame;
	struct trap_frame trap;
	bool has_trap, wants_race;
	struct row accesses[2]; /* of a race */
	char sentence[300];	/* or else this explains it */
	int32 rows_to_race;
	bool waits_in_cycle, has_spurious_wake;
} scene;

static const struct schedule *told;
static uint32 hooks_in_all;
static int32 preemptions;
static bool moves_in_loop[NPROC];

static void record_fault(const struct trap_frame *trap, struct call_frame frame)
{
	finish_row();
	scene.frame = frame;
	scene.has_trap = trap != NULL;
	if (trap != NULL)
		scene.trap = *trap;
	strcpy(add_row(currpid, program_site(frame))->text, "FAILS");
	rows[row_count - 1].is_failure = true;
}

static void record_race(pid32 other, struct call_frame frame)
{
	struct row *own = &rows[row_count - 1];

	if (own->kind != ROW_ACCESS || !scene.wants_race)
		return;
	scene.wants_race = false;
	scene.culprit = currpid;
	scene.frame = frame;
	learn_contested(own->hook.address);
	own->is_failure = true;
	scene.accesses[0] = *own;
	own = record_access(other, pending_hook(other), frame_of_process(other));
	own->is_pending = true;
	scene.accesses[1] = *own;
	scene.other = other;
	scene.rows_to_race = row_count;
}

static void record_other_race(const char *sentence, struct call_frame frame)
{
	if (!scene.wants_race)
		return;
	scene.wants_race = false;
	scene.culprit = currpid;
	scene.frame = frame;
	scene.other = step.racer;
	strlcpy(scene.sentence, sentence, sizeof scene.sentence);
	scene.rows_to_race = row_count;
}

static void record_spurious_wake(void)
{
	will_wake_spuriously[currpid] = scene.has_spurious_wake = true;
}

static uint32 hooks_so_far(void)
{
	uint32 sum = 0;

	for (pid32 pid = 1; pid <= positions.highest_pid; pid++)
		sum += hooks_passed_by[pid];
	return sum;
}

/* Recording is slow, and a very long schedule must not take the check far past its budget. */
static void record_if_in_time(const struct hook *hook, struct call_frame frame)
{
	static uint32 calls, skipped_until;

	if (++calls % 256 == 0 && skipped_until == 0 && hooks_in_all > LAST_HOOKS &&
	    milliseconds_used() > options.milliseconds + OVERTIME)
		skipped_until = hooks_in_all - LAST_HOOKS;
	if (skipped_until == 0 || hooks_so_far() + step.hooks_passed >= skipped_until) {
		record_hook(hook, frame);
		follow_store_buffers(hook, frame);
		return;
	}
	finish_row();
	row_count = 0;
	loop_row = NULL;
	rows_ran_out = true;
}

static void add_note(pid32 pid, enum row_kind kind, const char *text)
{
	struct row *row = add_row(pid, 0);

	row->kind = kind;
	strcpy(row->text, text);
}

static void note_ending(pid32 pid, const struct segment *next)
{
	uint16 state = proctab[pid].prstate;

	if (state == PR_FREE) {
		add_note(pid, ROW_ENDS, "ends");
	} else if (state == PR_READY && positions.of[pid].is_at_hook && next != NULL &&
		   positions.sole_runner == NULLPROC && next->choice != pid) {
		/* It may only have been brought to its side of a race. */
		if (told->verdict == RACE && (row_count == 0 || rows[row_count - 1].pid != pid))
			return;
		record_preemption(pid);
		preemptions++;
	} else if (state == PR_SLEEP) {
		add_note(pid, ROW_SLEEPS, "sleeps");
	} else if (state != PR_READY && state != PR_CURR) {
		add_note(pid, ROW_BLOCKS, "blocks");
	}
}

static bool play(const struct segment *segment, const struct segment *next)
{
	static pid32 previous;
	pid32 pid = mover_of(segment->choice);
	uint16 state = proctab[pid].prstate;

	if (segment->choice < 0)
		add_note(pid, state == PR_SLEEP ? ROW_WAKES : ROW_TEXT,
			 state == PR_SLEEP ? "wakes" : "times out");
	if (segment->choice < 0 || segment->choice >= FIRST_CHOICE)
		return play_segment(segment);
	switch_cause = positions.of[previous].is_at_hook ? CAUSE_QUANTUM : CAUSE_PREEMPTION;
	announce(EVENT_SWITCH, previous, pid);
	previous = pid;
	actor_of(pid)->has_run = true;
	if (!play_segment(segment))
		return false;
	notice_changes();
	finish_row();
	if (step.failure != NO_FAILURE || (step.broke_exclusion && told->verdict == EXCLUSION)) {
		scene.culprit = pid;
		scene.other = step.broke_exclusion ? step.racer : NULLPROC;
	}
	if (step.failure == NO_FAILURE && scene.rows_to_race == 0)
		note_ending(pid, next);
	return true;
}

static const char *label_of(pid32 pid)
{
	return actor_of(pid)->label;
}

/* Returns how many there are. */
static int32 print_names(bool (*is_meant)(pid32))
{
	int32 count = 0, named = 0;

	for_each_process(pid)
		count += pid != NULLPROC && is_meant(pid);
	for_each_process(pid) {
		if (pid != NULLPROC && is_meant(pid)) {
			named++;
			kprintf("%s\"%s\"",
				named == 1	 ? ""
				: named == count ? " and "
						 : ", ",
				label_of(pid));
			scene.culprit = scene.culprit ?: pid;
		}
	}
	return count;
}

static bool is_requesting(pid32 pid)
{
	return (positions.of[pid].phase == REQUESTING || positions.of[pid].phase == WAITING);
}

static bool is_left_out(pid32 pid)
{
	for (int32 i = row_count; i-- > 0 && rows[i].kind != ROW_LOOP;) {
		if (rows[i].pid == pid && strcmp(rows[i].text, "ENTERS") == 0)
			return false;
	}
	return is_requesting(pid);
}

static bool is_looping(pid32 pid)
{
	return moves_in_loop[pid];
}

static void explain_fault(void)
{
	if (scene.has_trap) {
		currpid = scene.culprit;
		print_fault(&scene.trap);
		currpid = NULLPROC;
		return;
	}
	kprintf("%s: %s %d \"%s\" %s\n", complaint.what, process_noun(), scene.culprit,
		proctab[scene.culprit].prname, complaint.detail);
	print_backtrace(scene.frame);
}

static void explain_race(void)
{
	char name[LABEL_SIZE];

	if (scene.sentence[0] != '\0') {
		kprintf("%s\n", scene.sentence);
		return;
	}
	name_access(&scene.accesses[0], name);
	kprintf("race on %s:", name);
	for (const struct row *row = scene.accesses; row < scene.accesses + 2; row++) {
		kprintf(" \"%s\" %s it at ", row->actor->label,
			row->hook.kind == HOOK_WRITE ? "writes" : "reads");
		print_site(row->site);
		kprintf(row == scene.accesses ? " and"
					      : ", with nothing to put the two in order.\n");
	}
}

static void explain_livelock(void)
{
	bool anyone_asks = false, anyone_rests = false;

	for_each_process(pid) {
		anyone_asks |= is_requesting(pid);
		anyone_rests |= pid != NULLPROC && positions.of[pid].phase == IN_REMAINDER &&
				!moves_in_loop[pid] && proctab[pid].prstate == PR_READY;
	}
	kprintf("livelock: ");
	print_names(anyone_asks ? is_requesting : is_looping);
	if (anyone_asks)
		kprintf(" asked to enter, and nobody ever does%s.\n",
			anyone_rests ? " while another stays in its remainder" : "");
	else
		kprintf(" can only spin, and nobody can change what is being waited for.\n");
}

static bool is_stuck(pid32 pid)
{
	return told->is_stuck[pid];
}

static void mention_idle_waits(void)
{
	kprintf("If an idle server is meant to wait, write may_wait_forever(CALL), from "
		"<check.h>.\n");
}

static void explain_deadlock(void)
{
	kprintf("deadlock: no %s can ever run again\n", process_noun());
	/* While main waits too, something that it needs has not been done. */
	if (print_waits() == 0 && !is_blocked(MAIN_PID))
		mention_idle_waits();
	for_each_process(pid)
		scene.culprit = pid;
}

static void explain_stuck_processes(void)
{
	kprintf("deadlock: ");
	kprintf(print_names(is_stuck) == 1 ? " waits" : " wait");
	kprintf(" for ever, though other %s can still run\n",
		speaks_of_threads ? "threads" : "processes");
	if (print_waits_of(is_stuck) > 0)
		return;
	if (scene.waits_in_cycle) {
		kprintf("What each of them waits for is held back by a %s that waits for ever "
			"too.\n",
			process_noun());
		return;
	}
	kprintf("Under other schedules that does not happen. Look for a lost wake-up or a missing "
		"signal.\n");
	mention_idle_waits();
}

static void explain_failure(enum verdict verdict)
{
	if (step.failure != NO_FAILURE) {
		explain_fault();
		return;
	}
	if (verdict == RACE) {
		explain_race();
		return;
	}
	if (verdict != EXCLUSION)
		scene.culprit = NULLPROC;
	if (verdict == DEADLOCK) {
		explain_deadlock();
	} else if (verdict == STUCK) {
		explain_stuck_processes();
	} else if (verdict == EXCLUSION) {
		kprintf("mutual exclusion fails: \"%s\" enters while \"%s\" is in the critical "
			"section.\n",
			label_of(scene.culprit), label_of(scene.other));
	} else if (verdict == LIVELOCK) {
		explain_livelock();
	} else {
		kprintf("starvation: ");
		print_names(is_left_out);
		kprintf(" asked to enter and never does, while others enter again and again.\n");
	}
	scene.frame = frame_of_process(scene.culprit);
}

static void explain(void)
{
	explain_failure(told->verdict);
	explain_missing_fences();
	if (turning_point.needs_early_wake)
		kprintf("This needs a sleep to end early, and sleep orders nothing. Use a "
			"semaphore or %s to wait.\n",
			speaks_of_threads ? "pthread_join" : "a message");
	if (scene.has_spurious_wake)
		kprintf("POSIX lets a wait for a condition end without a signal, as in this "
			"spurious wake-up. Test the condition again, with `while` and not `if`.\n");
}

static bool is_involved(pid32 pid)
{
	if (step.failure == FAULT || told->verdict == DEADLOCK || told->has_buffers)
		return true; /* what a process has not done can matter as much as what it has */
	if (step.failure == NO_FAILURE && told->loop_start >= 0)
		return is_looping(pid) || is_requesting(pid);
	return pid == scene.culprit || pid == scene.other || is_stuck(pid);
}

static bool has_gone_wrong(void)
{
	if (told->verdict == DEADLOCK)
		return is_deadlocked();
	if (told->verdict == RACE || told->verdict == EXCLUSION)
		return scene.culprit != NULLPROC;
	return told->verdict == STUCK || told->loop_start >= 0 || step.failure == told->verdict;
}

/* Plays the schedule with no narrator, for what has to be known beforehand or needs other runs. */
static bool rehearse(uint32 first_state)
{
	uint32 stuck = 0;

	restore_state(first_state);
	memset(hooks_passed_by, 0, sizeof hooks_passed_by);
	for (int32 i = 0; i < told->length; i++) {
		if (!play_segment(&told->segments[i]))
			return false;
	}
	hooks_in_all = hooks_so_far();
	if (told->verdict == STUCK) {
		apply_what_was_learned();
		if (step.failure != NO_FAILURE || !are_still_stuck(told))
			return false;
		for_each_in(pid, ~0u)
			stuck |= (uint32)(pid < NPROC && is_stuck(pid)) << pid;
		scene.waits_in_cycle = find_circular_wait(stuck) != 0;
	}
	find_turning_point(told, first_state);
	return true;
}

/* Returns the number of preemptions before any loop, or -1 if the schedule does not fit. */
static int32 narrate(void)
{
	static const struct narrator recorder = { record_if_in_time, record_race, record_other_race,
						  record_fault, record_spurious_wake };
	int32 before_loop = 0;

	narrator = &recorder;
	is_watching_tables = true;
	note_announced(EVENT_WAKE, 1, 0); /* main is ready in the first state */
	scene.wants_race = told->verdict == RACE;
	for (int32 i = 0; i <= told->length; i++) {
		const struct segment *segment = &told->segments[i];

		if (i == told->loop_start) {
			add_note(NULLPROC, ROW_LOOP,
				 i < told->length ? "From here on it repeats for ever:"
						  : "From here on nobody need move.");
			loop_row = &rows[row_count - 1];
			before_loop = preemptions;
		}
		if (i == told->length)
			break;
		if (told->loop_start >= 0 && i >= told->loop_start && segment->choice > 0 &&
		    segment->choice < FIRST_CHOICE)
			moves_in_loop[segment->choice] = true;
		if (!play(segment, next_turn_after(told, segment)))
			return -1;
	}
	if (scene.rows_to_race > 0 && scene.rows_to_race < row_count)
		row_count = scene.rows_to_race;
	return told->loop_start >= 0 ? before_loop : preemptions;
}

bool tell_story(const struct schedule *schedule, uint32 first_state)
{
	uint64 start = getticks();
	int32 preemption_count;

	told = schedule;
	options.keeps_calls_apart = true;
	options.has_buffers = schedule->has_buffers;
	tty.capture = capture_output;
	trace_pause(true);
	if (!rehearse(first_state))
		return false;
	trace_pause(false);
	restore_state(first_state);
	discount_ticks(getticks() - start);
	memset(hooks_passed_by, 0, sizeof hooks_passed_by);
	output_length = 0;
	forget_sharing();
	preemption_count = narrate();
	if (preemption_count < 0 || !has_gone_wrong())
		return false;
	tty.capture = NULL;
	apply_what_was_learned();
	find_missing_fences();

	label_actors();
	for (struct actor *actor = cast; actor < cast + cast_size; actor++)
		actor->is_involved = is_involved(actor->pid);
	place_mark(told->verdict);
	print_page(preemption_count, explain);
	return true;
}

/* tools/debugger/xinu.py stops here, and gives the processor these registers. */
__attribute__((noinline)) void failure_reached(const uint32 *registers)
{
	__asm__ volatile("" : : "r"(registers) : "memory");
}

void show_failure_to_debugger(void)
{
	failure_reached(scene.frame.registers);
}
