/* A semaphore has no owner, so the tables cannot say whom its waiter waits for. This finds out by
 * trying: it lets one blocked process go on alone, and sees which of the others that one wakes. */
#include <boot.h>
#include <check/reductions/sharing.h>
#include <check/search/circles.h>
#include <check/stepping/current.h>
#include <check/stepping/output.h>
#include <check/stepping/threads.h>
#include <core/stack.h>
#include <debug/reports.h>
#include <sync/waiting.h>

#define LONGEST_TRIAL 200 /* steps */

/* NULL unless the process is blocked in a call of the POSIX layer. */
static struct thread *blocked_thread(pid32 pid)
{
	return proctab[pid].prstate == PR_ON_WAITABLE &&
			       waiters[pid].identity.kind->subject_size != 0
		       ? thread_of_process(pid)
		       : NULL;
}

static uint32 awaited_by(pid32 pid)
{
	if (blocked_thread(pid) != NULL)
		return (uint32)blocked_thread(pid)->awaited;
	if (positions.of[pid].is_at_wait)
		return positions.of[pid].awaited;
	return proctab[pid].prstate == PR_WAIT ? (uint32)proctab[pid].prsem
					       : (uint32)waiters[pid].object;
}

/* Every function has a frame pointer. */
uint32 call_site_of(pid32 pid)
{
	const uint32 *frame = (const uint32 *)((struct saved_context *)proctab[pid].prstkptr)->ebp;

	while ((char *)frame > proctab[pid].prstkptr && (char *)frame < proctab[pid].prstkbase) {
		if (frame[1] >= (uint32)program_code_start || frame[0] <= (uint32)frame)
			return frame[1];
		frame = (const uint32 *)frame[0];
	}
	return 0;
}

uint32 signature_of_waits(uint32 blocked, bool tells_pids_apart)
{
	uint32 sum = 0;

	for_each_in(pid, blocked) {
		uint32 hash = (call_site_of(pid) + (tells_pids_apart ? pid << 24 : 0)) * 0x9e3779b1;

		sum += (hash ^ hash >> 15) * 0x85ebca6b;
	}
	return sum;
}

static void release(pid32 pid)
{
	struct thread *thread = blocked_thread(pid);

	will_rearrange_queues();
	will_write(&proctab[pid], sizeof proctab[pid]);
	hooks_are_on = true;
	if (thread != NULL) {
		force_wake(thread);
	} else if (proctab[pid].prstate == PR_ON_WAITABLE) {
		time_out(pid);
	} else {
		proctab[pid].prhasmsg |= proctab[pid].prstate == PR_RECV;
		if (proctab[pid].prstate == PR_WAIT) {
			will_write(&semtab[proctab[pid].prsem], sizeof semtab[0]);
			semtab[proctab[pid].prsem].scount++;
		}
		getitem(pid);
		ready_without_switch(pid);
	}
	hooks_are_on = false;
}

static bool is_about_to_exit(void)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (pending_thread_call(pid) != NULL && positions.of[pid].is_at_kill)
			return true;
	}
	return false;
}

/* A thread may well take a mutex in order to end the program, and leave others waiting for it. */
static bool is_locked_out(pid32 pid)
{
	pid32 holder = proctab[pid].prstate == PR_ON_WAITABLE ? holder_of_awaited(pid) : EMPTY;

	if (holder == EMPTY || blocked_thread(pid) == NULL)
		return holder != EMPTY;
	return !waiters[pid].identity.kind->is_holder &&
	       (thread_of_process(holder) == NULL || !is_about_to_exit());
}

/* The processes that wait for this one, and itself if what it waits for is a lock. */
static uint32 woken_by(pid32 pid, uint32 blocked)
{
	sid32 sem = proctab[pid].prstate == PR_WAIT ? proctab[pid].prsem : EMPTY;
	uint32 others = 0, woken = 0;
	int32 count;

	if (is_locked_out(pid))
		return 1u << pid;
	for_each_in(other, blocked) {
		if (other != pid && (awaited_by(other) != awaited_by(pid) || awaited_by(pid) == 0))
			others |= 1u << other;
		if (blocked_thread(other) != NULL && holder_of_awaited(other) == pid)
			woken |= 1u << other;
	}
	release(pid);
	count = sem != EMPTY ? semtab[sem].scount : 0;
	step = (struct step){ .racer = EMPTY };
	for (int32 steps = 0; steps < LONGEST_TRIAL && step.failure == NO_FAILURE; steps++) {
		if (clock_can_wake(pid))
			end_sleep(pid);
		if (proctab[pid].prstate != PR_READY || positions.of[pid].is_leaving)
			break;
		latest_choice = 0;
		take_step(pid, RANDOM_STEP, 0);
		if (step.killed || step.failure != NO_FAILURE)
			break;
		if (sem != EMPTY && semtab[sem].scount > count)
			woken |= 1u << pid;
		for_each_in(other, others)
			woken |= (uint32)(proctab[other].prstate == PR_READY) << other;
	}
	return woken;
}

uint32 find_circular_wait(uint32 blocked)
{
	uint32 state = save_state(), all_blocked, reaches[32] = { 0 }, in_cycle = 0;
	const char *reason = inconclusive_reason;
	bool had_learned = has_learned;

	let_waiters_block(NULL);
	all_blocked = save_state();
	for_each_in(pid, blocked) {
		if (proctab[pid].prstate > PR_READY)
			reaches[pid] = woken_by(pid, blocked);
		restore_state(all_blocked);
	}
	for_each_in(middle, blocked) {
		for_each_in(pid, blocked)
			reaches[pid] |= reaches[pid] >> middle & 1 ? reaches[middle] : 0;
	}
	for_each_in(pid, blocked)
		in_cycle |= reaches[pid] & 1u << pid;
	/* Those trials are no schedules of the program, so nothing in them counts. */
	restore_state(state);
	inconclusive_reason = reason;
	has_learned = had_learned;
	output_length = 0;
	return in_cycle;
}
