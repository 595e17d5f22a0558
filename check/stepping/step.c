/* Runs one process for one step: from a place where it can be preempted to the next that matters.
 *
 * No interrupt ever comes. The hooks ask whether to stop, the kernel's resched asks who is next,
 * and in both cases the process goes through ctxsw back to the checker, which is the null process.
 */
#include <check/flow/lost_updates.h>
#include <check/flow/marks.h>
#include <check/memory/memory.h>
#include <check/reductions/semaphores.h>
#include <check/reductions/sleeps.h>
#include <check/reductions/sums.h>
#include <check/reductions/symmetry.h>
#include <check/reductions/thread_sums.h>
#include <check/reductions/waits.h>
#include <check/stepping/observe.h>
#include <check/stepping/output.h>
#include <check/stepping/preempt.h>
#include <check/stepping/schedule.h>
#include <check/stepping/step.h>
#include <check/stepping/threads.h>
#include <check/tso/tso.h>
#include <core/changes.h>
#include <core/stack.h>
#include <core/switching.h>
#include <debug/reports.h>
#include <driver/tty.h>
#include <fault.h>
#include <interrupts.h>
#include <stddef.h>
#include <string.h>
#include <sync/waiting.h>
#include <x86/paging.h>

#define UNSEEN_DEPTH 384      /* of stack that may be used below the deepest hook */
#define MOST_SKIPPED_SLEEPS 4 /* in one step, so that an endless loop has an end */
#define FRESH_DEPTH 1024      /* of a new stack that is cleared */

uint32 hooks_passed_by[NPROC];

static bool has_our_ctxsw; /* and so the layout of struct saved_context */

/* Whether the program itself says that something is wrong. */
static bool is_own_finding(const struct trap_frame *trap)
{
	return trap->vector == TRAP_COMPLAINT && (strcmp(complaint.what, FAILED_ASSERTION) == 0 ||
						  strcmp(complaint.what, FAILED_COMMAND) == 0 ||
						  strcmp(complaint.what, FAILED_EXIT) == 0);
}

static void intercept_fault(struct trap_frame *trap)
{
	if (!hooks_are_on || currpid == NULLPROC) {
		/* It is the checker's own, and must not be blamed on the program. */
		fault_interceptor = NULL;
		tty.capture = NULL;
		print_fault(trap);
		panic("the checker itself has failed");
	}
	hooks_are_on = false;
	fail_step(is_own_finding(trap) ? ASSERTION : FAULT, trap);
}

/* Ends a sleep at the moment that it begins, if that loses no schedule. Returns whether it did. */
static bool skip_sleep(void)
{
	if (!(now.call & IS_SLEEP) || (now.style != SEARCH_STEP && now.style != EAGER_STEP) ||
	    !sleep_changes_nothing(currpid) || now.skipped_sleeps++ >= MOST_SKIPPED_SLEEPS)
		return false;
	for_each_queued(pid, readylist) {
		if (pid != NULLPROC && !can_be_passed(pid))
			return false;
	}
	leave_sleep_list(currpid);
	proctab[currpid].prstate = PR_CURR;
	queuetab[currpid].qkey = proctab[currpid].prprio;
	if (step.schedule != NULL) {
		add_segment(step.schedule, (move)currpid, UNTIL_IT_STOPS);
		add_segment(step.schedule, (move)~currpid, UNTIL_IT_STOPS);
	}
	step.hooks_passed = 0;
	step.gave_way = true;
	return true;
}

/* In place of choose_by_priority: wherever that would switch, this goes back to the checker. */
static void choose_checker(void)
{
	struct procent *entry = &proctab[currpid];

	if (currpid == NULLPROC)
		return;
	if (interrupts_are_enabled())
		fault("unmasked call", "Call disable() first, and restore() afterwards.",
		      "called resched with interrupts enabled");
	step.slept |= entry->prstate == PR_SLEEP;
	if (entry->prstate == PR_SLEEP && skip_sleep())
		return;
	if (entry->prstate == PR_CURR) {
		if (options.any_priority ? firstid(readylist) == NULLPROC
					 : entry->prprio > firstkey(readylist))
			return;
		hooks_are_on = false;
		return_to_ready_list();
	} else if (entry->prstate != PR_CURR && entry->prstate != PR_FREE) {
		announce(EVENT_BLOCK, currpid, entry->prstate);
	}
	hooks_are_on = false;
	currpid = NULLPROC;
}

static void clear_words(uint32 start, uint32 end)
{
	for (uint32 *word = (uint32 *)(start & -4); word < (uint32 *)end; word++)
		*word = 0;
}

static void prepare_new_process(pid32 pid)
{
	struct saved_context *context = (struct saved_context *)proctab[pid].prstkptr;

	clear_words((uint32)context - FRESH_DEPTH, (uint32)&context->eflags);
	will_write(&proctab[pid], sizeof proctab[pid]);
	proctab[pid].is_idle_wait = FALSE; /* a student's create may not clear it */
	clear_printed_arguments(pid);
	note_new_process(pid);
	/* What was cleared may be the stack of a process that is still alive in other states. */
	has_written_stack((uint32)context - FRESH_DEPTH, (uint32)proctab[pid].prstkbase + 4);
	positions.of[pid] = (struct position){ .only_returns = true, .exists = true };
	note_family_of(pid);
	learn_priority_of(pid);
	if (pid > positions.highest_pid)
		positions.highest_pid = pid;
}

static void note_semaphore_event(enum event event, sid32 sem)
{
	bool is_new = sem > positions.highest_sem;

	step.semaphores |= 1u << sem % 32;
	if (is_new)
		positions.highest_sem = sem;
	if (event == EVENT_WAIT) {
		learn_wait(sem, user_for(currpid));
		note_wait_for_sums(sem);
	} else if (event == EVENT_SIGNAL) {
		learn_signal(sem);
		note_signal_for_sums(sem);
		for (pid32 pid = 1; pid <= positions.highest_pid; pid++)
			step.gave_way |= positions.of[pid].awaited == sem && is_held_at_wait(pid);
	} else if (now.call & DELETES && semtab[sem].sstate == S_FREE) {
		learn_deletion(sem, user_for(currpid));
		return;
	} else if (now.call & CREATES && !is_new) {
		learn_behaviour(REUSES_SEMAPHORES);
	}
	if (!(now.call & (event == EVENT_WAIT	  ? IS_WAIT
			  : event == EVENT_SIGNAL ? IS_SIGNAL
						  : CREATES)))
		learn_semaphore_trait(sem, IS_IRREGULAR);
}

static void note_end_of(pid32 pid)
{
	uint16 state = proctab[pid].prstate;

	if (pid != currpid) {
		learn_behaviour(CONTROLS_OTHER_PROCESSES);
		positions.has_killed = step.killed = true;
		step.killed_waiter |= state != PR_READY && !clock_can_wake(pid);
	}
	note_ending_process(pid);
	forget_loads_of(pid);
	positions.of[pid] = (struct position){ 0 };
}

static void hear(enum event event, int32 subject, int32 detail)
{
	bool were_on = hooks_are_on;

	hooks_are_on = false;
	will_write(&positions, offsetof(struct positions, of));
	if (event & (EVENT_CREATE | EVENT_EXIT))
		will_write(&positions.of[subject], sizeof positions.of[0]);
	if (event & (EVENT_EXIT | EVENT_BLOCK))
		drain_buffer(subject);
	if (event == EVENT_CREATE)
		prepare_new_process(subject);
	if (event == EVENT_EXIT)
		note_end_of(subject);
	if (event == EVENT_WAKE && currpid != NULLPROC)
		positions.is_concurrent = true;
	if (event == EVENT_CHPRIO || (event == EVENT_BLOCK && subject != currpid))
		learn_behaviour(CONTROLS_OTHER_PROCESSES);
	step.is_opaque |= !(event & (EVENT_WAIT | EVENT_SIGNAL | EVENT_WAKE));
	if (event == EVENT_BLOCK && subject == currpid)
		start_waiting();
	step.synchronized |=
		event & (EVENT_WAIT | EVENT_SIGNAL | EVENT_CREATE | EVENT_LOCK_TAKEN) ||
		(event == EVENT_BLOCK && detail != PR_SLEEP && detail != PR_RECTIM);
	if (event & (EVENT_WAIT | EVENT_SIGNAL | EVENT_RESET))
		note_semaphore_event(event, subject);
	hooks_are_on = were_on;
}

void will_rearrange_queues(void)
{
	will_write(queuetab, (positions.highest_pid + 1) * sizeof queuetab[0]);
	will_write(&queuetab[readylist], 2 * sizeof queuetab[0]);
	will_write(&queuetab[sleepq], 2 * sizeof queuetab[0]);
}

static void put_back(pid32 pid, int32 previous)
{
	if (previous == EMPTY) {
		previous = queuehead(readylist);
		while (queuetab[queuetab[previous].qnext].qkey > proctab[pid].prprio)
			previous = queuetab[previous].qnext;
	}
	link_between(pid, previous, queuetab[previous].qnext);
	queuetab[pid].qkey = proctab[pid].prprio;
	proctab[pid].prstate = PR_READY;
}

/* What is dead must not tell two states apart. */
static void normalize_stack(pid32 pid)
{
	struct saved_context *context = (struct saved_context *)proctab[pid].prstkptr;
	uint32 bottom = now.deepest - UNSEEN_DEPTH;

	if (step.failure == NO_FAILURE)
		clear_words(bottom, (uint32)context);
	if (step.failure == NO_FAILURE && has_our_ctxsw) {
		context->eax = context->ecx = context->edx = 0;
		context->eflags = EFLAGS_ALWAYS;
	}
	has_written_stack(step.failure == NO_FAILURE ? (uint32)context : bottom, now.stack_top);
}

static void set_sole_runner(pid32 pid)
{
	if (positions.sole_runner != pid)
		will_write(&positions.sole_runner, sizeof pid);
	positions.sole_runner = pid;
}

/* A student's code may create, wake or end a process without announcing it. */
static void notice_silent_changes(void)
{
	for (pid32 pid = 1; pid < NPROC && pid <= positions.highest_pid + 4; pid++) {
		bool exists = proctab[pid].prstate != PR_FREE;

		/* A step that fails inside create leaves a process that has no stack yet. */
		if (exists != positions.of[pid].exists && proctab[pid].prstkptr != NULL)
			hear(exists ? EVENT_CREATE : EVENT_EXIT, pid, 0);
	}
	if (!positions.is_concurrent && positions.highest_pid > 1) {
		will_write(&positions.is_concurrent, sizeof(bool));
		positions.is_concurrent = true;
	}
	for_each_queued(pid, readylist) {
		if (queuetab[pid].qkey != proctab[pid].prprio)
			inconclusive_reason = "the ready list is not in the order of priority that "
					      "the search assumes";
	}
}

/* A stack from the textbook's create has no margin, so the next stack may lie right below it. */
static uint32 stack_limit_of(const struct procent *entry)
{
	return entry->stack_margin != 0 ? stack_guard(entry) + STACK_GUARD_SIZE
					: (uint32)entry->prstkbase + 4 - stack_footprint(entry);
}

void take_step(pid32 pid, enum step_style style, uint32 hooks)
{
	struct procent *entry = &proctab[pid];
	struct position *position = &positions.of[pid];
	int32 previous = queuetab[pid].qprev;
	uint32 start = (uint32)entry->prstkptr;

	now = (typeof(now)){ style, hooks, .deepest = start, .stack_limit = stack_limit_of(entry),
			     .stack_top = (uint32)entry->prstkbase + 4 };
	step.hooks_passed = step.made_call = 0;
	step.moved |= 1u << pid % 32;
	begin_sums();
	will_rearrange_queues();
	will_write(&currpid, sizeof currpid);
	will_write(position, sizeof *position);
	position->is_at_wait = false;
	position->wanted = NULL;
	position->thread_call = NULL;
	will_write(entry, sizeof *entry);
	/* A struct's copy is announced as a write and then a read, and may have stopped between. */
	if (position->copy_size > 0)
		will_write((void *)position->copy_target, position->copy_size);

	currpid = unlink_process(pid);
	entry->prstate = PR_CURR;
	will_write(&proctab[NULLPROC], offsetof(struct procent, prstkbase));
	proctab[NULLPROC].prstate = PR_READY;
	begin_buffered_step(pid);
	hooks_are_on = true;
	ctxsw(&proctab[NULLPROC].prstkptr, &entry->prstkptr);
	hooks_are_on = false;
	currpid = NULLPROC;
	proctab[NULLPROC].prstate = PR_CURR;
	proctab[NULLPROC].prstkptr = NULL;
	if (now.is_stopping)
		entry->prstkptr = stopped_sp;
	take_back_loop_credit();
	note_result_of_write();
	hooks_passed_by[pid] += step.hooks_passed;

	has_written_stack(start, now.stack_top);
	normalize_stack(pid);
	position->is_at_hook = now.is_stopping;
	position->hook = now.is_stopping ? hooked : NULL;
	position->is_leaving = now.is_leaving;
	position->is_at_kill = now.is_stopping && !now.is_leaving && hooked->kind == HOOK_CALL &&
			       traits_of_call(hooked->code) & IS_KILL;
	position->is_at_wait = now.is_stopping && hooked->kind == HOOK_CALL && Defer.ndefers == 0 &&
			       traits_of_call(hooked->code) & IS_WAIT &&
			       !isbadsem(first_argument());
	position->wanted = now.is_stopping ? mutex_to_lock() : NULL;
	position->thread_call = now.is_stopping ? thread_call_at(hooked, hook_frame_pointer) : NULL;
	position->is_at_kill |=
		position->thread_call != NULL && position->thread_call->kind->role == ROLE_EXITS;
	position->awaited = position->is_at_wait ? first_argument() : 0;
	if (step.failure == NO_FAILURE)
		note_new_stack_of(pid);
	end_sums();
	interrupt_thread_sum();
	position->copy_target = position->copy_size = 0;
	if (now.is_stopping && now.previous.kind == HOOK_WRITE && is_variable(&now.previous) &&
	    !is_own_stack(now.previous.address) && pending_hook(pid)->kind <= HOOK_VOLATILE_READ) {
		position->copy_target = now.previous.address;
		position->copy_size = now.previous.size;
	}
	position->only_returns =
		!now.is_stopping && entry->prstate != PR_FREE && now.call & ONLY_RETURNS;
	if (now.is_stopping)
		put_back(pid, style == SETTLE_STEP || style == EAGER_STEP ? previous : EMPTY);
	set_sole_runner(now.is_stopping && (Defer.ndefers > 0 || hooked->kind == HOOK_CHOICE)
				? pid
				: NULLPROC);
	end_buffered_step(pid);
	if (has_behaviour(CONTROLS_OTHER_PROCESSES) || narrator != NULL)
		notice_silent_changes();
}

void end_sleep(pid32 pid)
{
	now.call = 0;
	step.is_opaque = true;
	hooks_are_on = in_interrupt_handler = true;
	if (has_time_limit(pid)) {
		time_out(pid);
	} else {
		leave_sleep_list(pid);
		ready_without_switch(pid);
	}
	step.moved |= 1u << pid % 32;
	if (Defer.ndefers > 0) {
		will_write(&Defer, sizeof Defer);
		Defer.attempt = TRUE;
	}
	hooks_are_on = false;
	in_interrupt_handler = false;
}

bool clock_can_wake(pid32 pid)
{
	uint16 state = proctab[pid].prstate;

	return state == PR_SLEEP || state == PR_RECTIM || has_time_limit(pid) ||
	       (state > PR_RECTIM && queue_holding(pid) == sleepq);
}

void start_program(pid32 (*create_main)(void))
{
	hooks_are_on = true;
	ready_without_switch(create_main());
	hooks_are_on = false;
	notice_silent_changes();
}

void steps_init(void)
{
	uint32 size = ((uint32)maxheap / PAGE_SIZE + 1) * sizeof *page_entries;
	uint32 *shadow = (uint32 *)getmem(size);

	/* A guard page would get in the way of saving memory, so the kernel is given a copy of the
	 * page tables to put guards in, and the hooks watch the stack pointer. */
	for (uint32 i = 0; MEMORY_PROTECTION && i < size / sizeof *shadow; i++)
		shadow[i] = page_entries[i];
	page_entries = shadow;

	/* The floating-point registers hold nothing across a hook, so no switch need save them. */
	write_cr0(read_cr0() & ~CR0_NO_FPU);
	/* Between steps it is PR_CURR as well, so that the kernel's calls work when the checker
	 * makes them. */
	link_by_key(NULLPROC, readylist, 0);
	has_our_ctxsw = changed_file_in("system/ctxsw.S") == NULL;
	memory_checks_init();
	choose_next = choose_checker;
	/* A token of version 1 records no choices. It relies on the kernel's fixed sequence. */
	if (options.token_version > 1)
		choose_random_waiter = checker_choice;
	fault_interceptor = intercept_fault;
	tty.capture = capture_output;
	positions.listener =
		(struct listener){ EVENT_CREATE | EVENT_EXIT | EVENT_WAKE | EVENT_BLOCK |
					   EVENT_CHPRIO | EVENT_WAIT | EVENT_SIGNAL | EVENT_RESET |
					   EVENT_LOCK_TAKEN,
				   hear };
	listener_add(&positions.listener);
}
