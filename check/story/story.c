/* Replays a schedule, and says what went wrong in it. */
#include <check/reductions/sharing.h>
#include <check/stepping/moves.h>
#include <check/stepping/output.h>
#include <check/story/story.h>
#include <check/story/table.h>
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
#include <waitable.h>

static struct {
	pid32 culprit, other;
	struct call_frame frame;
	struct trap_frame trap;
	bool has_trap, wants_race;
	struct row accesses[2]; /* of a race */
	char sentence[300];	/* or else this explains it */
} scene;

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
	scene.accesses[0] = *own;
	own = record_access(other, pending_hook(other), frame_of_process(other));
	own->is_pending = true;
	scene.accesses[1] = *own;
}

static void record_other_race(const char *sentence, struct call_frame frame)
{
	if (!scene.wants_race)
		return;
	scene.wants_race = false;
	scene.culprit = currpid;
	scene.frame = frame;
	strlcpy(scene.sentence, sentence, sizeof scene.sentence);
}

static void add_note(pid32 pid, const char *text)
{
	strcpy(add_row(pid, 0)->text, text);
}

static void note_ending(pid32 pid, const struct segment *next)
{
	uint16 state = proctab[pid].prstate;

	if (state == PR_FREE) {
		add_note(pid, "ends");
	} else if (state == PR_READY && positions.of[pid].is_at_hook && next != NULL &&
		   positions.sole_runner == NULLPROC && next->choice != pid) {
		add_note(pid, "-- preempted --");
		preemptions++;
	} else if (state != PR_READY && state != PR_CURR) {
		add_note(pid, state == PR_SLEEP ? "sleeps" : "blocks");
	}
}

static bool play(const struct segment *segment, const struct segment *next)
{
	static pid32 previous;
	pid32 pid = mover_of(segment->choice);
	uint16 state = proctab[pid].prstate;

	if (segment->choice < 0)
		add_note(pid, state == PR_SLEEP ? "wakes" : "times out");
	if (segment->choice < 0 || segment->choice >= FIRST_CHOICE)
		return play_segment(segment);
	switch_cause = positions.of[previous].is_at_hook ? CAUSE_QUANTUM : CAUSE_PREEMPTION;
	announce(EVENT_SWITCH, previous, pid);
	previous = pid;
	if (!play_segment(segment))
		return false;
	notice_changes();
	finish_row();
	if (step.failure != NO_FAILURE || step.broke_exclusion) {
		scene.culprit = pid;
		scene.other = step.racer;
	}
	if (step.failure == NO_FAILURE)
		note_ending(pid, next);
	return true;
}

static void print_names(bool (*is_meant)(pid32))
{
	int32 count = 0;

	for_each_process(pid) {
		if (pid != NULLPROC && is_meant(pid)) {
			kprintf("%s\"%s\"", count++ > 0 ? " and " : "", proctab[pid].prname);
			scene.culprit = scene.culprit ?: pid;
		}
	}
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
	kprintf("%s: process %d \"%s\" %s\n", complaint.what, scene.culprit,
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
		kprintf(" \"%s\" %s it at ", proctab[row->pid].prname,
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

static void explain(enum verdict verdict)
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
	if (verdict == DEADLOCK || verdict == STUCK) {
		kprintf("deadlock: no process can ever run again\n");
		print_waits();
		for_each_process(pid)
			scene.culprit = pid;
	} else if (verdict == EXCLUSION) {
		kprintf("mutual exclusion fails: \"%s\" enters while \"%s\" is in the critical "
			"section.\n",
			proctab[scene.culprit].prname, proctab[scene.other].prname);
	} else if (verdict == LIVELOCK) {
		explain_livelock();
	} else {
		kprintf("starvation: ");
		print_names(is_left_out);
		kprintf(" asked to enter and never does, while others enter again and again.\n");
	}
	scene.frame = frame_of_process(scene.culprit);
}

static bool has_gone_wrong(const struct schedule *schedule)
{
	static move moves[2 * NPROC];

	if (schedule->verdict == DEADLOCK)
		return list_moves(moves) == 0 && prcount > 1;
	if (schedule->verdict == STUCK)
		return true;
	if (schedule->verdict == RACE || schedule->verdict == EXCLUSION)
		return scene.culprit != NULLPROC;
	return schedule->loop_start >= 0 || step.failure == schedule->verdict;
}

bool tell_story(const struct schedule *schedule)
{
	static const struct narrator recorder = { record_hook, record_race, record_other_race,
						  record_fault };
	int32 to_failure = 0;

	narrator = &recorder;
	is_watching_tables = true;
	note_announced(EVENT_WAKE, 1, 0); /* main is ready in the first state */
	scene.wants_race = schedule->verdict == RACE;
	output_length = 0;
	forget_sharing();
	tty.capture = capture_output;
	for (int32 i = 0; i <= schedule->length; i++) {
		const struct segment *segment = &schedule->segments[i];

		if (i == schedule->loop_start) {
			add_note(NULLPROC, i < schedule->length
						   ? "From here on it repeats for ever:"
						   : "From here on nobody need move.");
			rows[row_count - 1].kind = ROW_LOOP;
			to_failure = preemptions;
		}
		if (i == schedule->length)
			break;
		if (schedule->loop_start >= 0 && i >= schedule->loop_start && segment->choice > 0 &&
		    segment->choice < FIRST_CHOICE)
			moves_in_loop[segment->choice] = true;
		if (!play(segment, next_turn_after(schedule, segment)))
			return false;
	}
	if (!has_gone_wrong(schedule))
		return false;
	tty.capture = NULL;
	apply_what_was_learned();
	find_missing_fences();

	if (output_length > 0) {
		kprintf("The program printed%s:\n",
			output_length > OUTPUT_SIZE ? ", at the end" : "");
		print_output();
		kprintf("\n");
	}
	to_failure = schedule->loop_start >= 0 ? to_failure : preemptions;
	kprintf("This schedule, with %d preemption%s, goes wrong:\n\n", to_failure,
		to_failure == 1 ? "" : "s");
	print_rows();
	kprintf("\n");
	explain(schedule->verdict);
	explain_missing_fences();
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
