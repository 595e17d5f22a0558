/* The moves that the kernel could make in a state.
 *
 * A process that is stopped at a hook has interrupts enabled, so the clock could pass the processor
 * round all such processes of the top priority before any does a thing: their order is immaterial.
 * One that is inside a kernel call is different. When its turn comes it runs on with interrupts
 * masked, so those behind it on the ready list cannot go first.
 */
#include <check/reductions/sharing.h>
#include <check/reductions/threads.h>
#include <check/reductions/waits.h>
#include <check/states/store.h>
#include <check/stepping/current.h>
#include <check/stepping/moves.h>
#include <check/tso/tso.h>
#include <core/switching.h>
#include <semaphore.h>
#include <sync/waiting.h>

#define MOST_EAGER_STEPS 16 /* in one move, and a few more for each process */

int32 length_of_sleep[NPROC];

static bool has_top_priority(pid32 pid)
{
	/* By the key, as resched does: a student's code may have changed prprio alone. */
	return pid != NULLPROC &&
	       (options.any_priority || queuetab[pid].qkey == firstkey(readylist));
}

bool only_has_to_exit(pid32 pid)
{
	return positions.of[pid].is_leaving && waiters[pid].held_count == 0 &&
	       exits_are_unobserved();
}

static int32 add_clock_moves(move moves[], int32 count)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (clock_can_wake(pid))
			moves[count++] = ~pid;
	}
	return count;
}

/* The moves that were put off, for when the top priority has no others. */
static int32 list_last_resorts(move moves[])
{
	int32 count = 0;
	pid32 pid = firstid(readylist);

	for (; has_top_priority(pid); pid = queuetab[pid].qnext) {
		if (only_has_to_exit(pid)) {
			moves[0] = (move)pid;
			return 1;
		}
		moves[count++] = (move)pid;
	}
	/* A lower priority can run only once these have really blocked. */
	return pid != NULLPROC ? count : 0;
}

pid32 mover_of(move choice)
{
	if (is_flush(choice))
		return choice - FIRST_FLUSH;
	return choice < 0 ? ~choice : choice >= FIRST_CHOICE ? positions.sole_runner : choice;
}

int32 list_moves(move moves[2 * NPROC])
{
	int32 count = 0;

	if (positions.has_exited)
		return 0;
	if (positions.sole_runner != NULLPROC) {
		const struct hook *hook = pending_hook(positions.sole_runner);

		for (; hook->kind == HOOK_CHOICE && count < (int32)hook->address; count++)
			moves[count] = (move)(FIRST_CHOICE + count);
		if (count > 0)
			return count;
		moves[count++] = (move)positions.sole_runner;
		return add_clock_moves(moves, count);
	}
	for_each_queued(pid, readylist) {
		if (!has_top_priority(pid))
			break;
		if (!only_has_to_exit(pid) && !is_held_at_wait(pid))
			moves[count++] = pid;
		if (!can_be_passed(pid) && !options.any_priority)
			break;
	}
	count = add_clock_moves(moves, count > 0 ? count : list_last_resorts(moves));
	return add_flush_moves(moves, count);
}

pid32 still_running_after(move choice)
{
	pid32 pid = step.mover;

	return choice >= 0 && step.stopped_at_hook && !step.gave_way && has_top_priority(pid) &&
			       !only_has_to_exit(pid)
		       ? pid
		       : EMPTY;
}

static bool belongs_before(pid32 a, pid32 b)
{
	return a < b && proctab[a].prprio == proctab[b].prprio &&
	       (options.any_priority || (can_be_passed(a) && can_be_passed(b)));
}

static void sort_ready_list(void)
{
	for (pid32 pid = firstid(readylist), next; pid < NPROC; pid = next) {
		int32 previous = queuetab[pid].qprev;

		next = queuetab[pid].qnext;
		while (previous < NPROC && belongs_before(pid, previous))
			previous = queuetab[previous].qprev;
		unlink_process(pid);
		link_between(pid, previous, queuetab[previous].qnext);
	}
}

#define SET(place, value) \
	do { \
		if ((place) != (value)) { \
			will_write(&(place), sizeof(place)); \
			(place) = (value); \
		} \
	} while (0)

static void normalize_process(pid32 pid)
{
	struct procent *entry = &proctab[pid];

	if (entry->refused.count > 0 || entry->refused.at_exit) {
		will_write(&entry->refused, sizeof entry->refused);
		entry->refused = (struct refusals){ 0 };
	}
	if (entry->prstate != PR_WAIT && !has_behaviour(CONTROLS_OTHER_PROCESSES))
		SET(entry->prsem, EMPTY);
	if (!has_behaviour(USES_MESSAGES) && !options.unreduced)
		SET(entry->prhasmsg, FALSE);
	if (!entry->prhasmsg)
		SET(entry->prmsg, 0);
	if (entry->own_priority != 0)
		learn_behaviour(CONTROLS_OTHER_PROCESSES);

	/* Any sleep may end at any time, so neither its length nor its place in the list counts. */
	if (clock_can_wake(pid) && !has_time_limit(pid)) {
		length_of_sleep[pid] = queuetab[pid].qkey ?: length_of_sleep[pid];
		unlink_process(pid);
		link_at_tail(pid, sleepq);
		queuetab[pid].qkey = 0;
	}
	if (entry->prstate == PR_FREE)
		queuetab[pid].qkey = 0;
	if (!is_queued(pid))
		queuetab[pid].qnext = queuetab[pid].qprev = EMPTY;
}

/* Removes the differences between states that cannot affect what the program does. */
static void normalize_state(void)
{
	will_rearrange_queues();
	sort_ready_list();
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++)
		normalize_process(pid);
	for (sid32 sem = 0; sem <= positions.highest_sem; sem++)
		SET(last_taker[sem], 0);
	SET(preempt, QUANTUM);
}

/* A process stops at a choice by itself, so only a preemption needs a count. */
static uint32 hooks_for_segment(move choice)
{
	return choice >= 0 && step.failure == NO_FAILURE && positions.of[choice].is_at_hook &&
			       pending_hook(choice)->kind != HOOK_CHOICE
		       ? step.hooks_passed
		       : UNTIL_IT_STOPS;
}

/* A thread that may go on from a join or a barrier loses nothing by doing so at once. */
static bool needs_settling(pid32 pid, bool eagerly)
{
	const struct call_arguments *call = pending_thread_call(pid);

	return positions.of[pid].only_returns ||
	       (eagerly && call != NULL && call->kind->role == ROLE_AWAITS &&
		thread_call_moves_left(call));
}

/* Returns whether there was a process to settle. */
static bool settle_one(bool eagerly, struct schedule *schedule)
{
	pid32 pid = firstid(readylist);

	for (; has_top_priority(pid) && !needs_settling(pid, eagerly); pid = queuetab[pid].qnext)
		eagerly &= can_be_passed(pid);
	if (!has_top_priority(pid))
		return false;
	take_step(pid, eagerly ? EAGER_STEP : SETTLE_STEP, 0);
	if (schedule == NULL)
		return true;
	if (step.failure == NO_FAILURE && !step.made_call &&
	    !(positions.of[pid].is_leaving && has_behaviour(WATCHES_EXITS)))
		schedule->settled[pid] = step.hooks_passed + 1;
	else
		add_segment(schedule, pid, hooks_for_segment(pid));
	return true;
}

/* Returning from a call is invisible, so doing it at once saves states and loses none. So does a
 * call that moves left, but two processes might pass those back and forth for ever. */
static void settle(enum step_style style, struct schedule *schedule)
{
	for (int32 done = 0; step.failure == NO_FAILURE && positions.sole_runner == NULLPROC;
	     done++) {
		bool eagerly =
			style == SEARCH_STEP && done < MOST_EAGER_STEPS + 4 * positions.highest_pid;

		if (!settle_one(eagerly, schedule))
			return;
	}
}

void make_move(move choice, enum step_style style, struct schedule *schedule)
{
	pid32 pid = mover_of(choice);

	step = (struct step){ .mover = pid, .racer = EMPTY, .schedule = schedule };
	if (is_flush(choice)) {
		make_flush(pid);
		return;
	}
	make_room_in_buffer(pid);
	if (choice >= FIRST_CHOICE) {
		latest_choice = choice - FIRST_CHOICE;
		if (schedule != NULL)
			add_segment(schedule, choice, UNTIL_IT_STOPS);
		choice = (move)pid;
	}
	if (choice < 0)
		end_sleep(pid);
	else
		take_step(pid, style, 0);
	step.stopped_at_hook = choice >= 0 && positions.of[pid].is_at_hook;
	if (schedule != NULL) {
		/* The other side of a race must be seen to be at its access. */
		if (step.raced && step.racer != EMPTY && schedule->settled[step.racer] > 0)
			show_settling(schedule, step.racer, pid);
		add_segment(schedule, choice, hooks_for_segment(choice));
	}
	if (step.chain.is_broken)
		return;
	settle(style, schedule);
	if (step.failure == NO_FAILURE)
		normalize_state();
}

bool play_segment(const struct segment *segment)
{
	pid32 pid = mover_of(segment->choice);

	step = (struct step){ .mover = pid, .racer = EMPTY };
	if (is_flush(segment->choice)) {
		flush_buffer(pid, (int32)segment->hooks);
		return true;
	}
	if (segment->choice >= FIRST_CHOICE) {
		latest_choice = segment->choice - FIRST_CHOICE;
		return pid != NULLPROC && pending_hook(pid)->kind == HOOK_CHOICE &&
		       latest_choice < (int32)pending_hook(pid)->address;
	}
	if (segment->choice < 0 ? !clock_can_wake(pid) : proctab[pid].prstate != PR_READY)
		return false;
	if (segment->choice < 0)
		end_sleep(pid);
	else
		take_step(pid, COUNTED_STEP, segment->hooks);
	return true;
}

bool is_blocked(pid32 pid)
{
	uint16 state = proctab[pid].prstate;

	if (state == PR_FREE || proctab[pid].is_idle_wait || positions.has_exited)
		return false;
	return state == PR_READY ? is_held_at_wait(pid) : !clock_can_wake(pid);
}

bool is_deadlocked(void)
{
	static move moves[2 * NPROC];

	if (list_moves(moves) > 0)
		return false;
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (is_blocked(pid))
			return true;
	}
	return false;
}

void let_waiters_block(struct schedule *schedule)
{
	for (pid32 pid = firstid(readylist); has_top_priority(pid);) {
		if (is_held_at_wait(pid)) {
			make_move((move)pid, RANDOM_STEP, schedule);
			pid = firstid(readylist);
		} else {
			pid = queuetab[pid].qnext;
		}
	}
}
