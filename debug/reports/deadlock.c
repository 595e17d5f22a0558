/* Deadlock: noticing that nothing can run, and showing who waits for whom. */
#include <clock.h>
#include <console.h>
#include <core/changes.h>
#include <core/scheduler.h>
#include <core/stack.h>
#include <core/watch.h>
#include <debug/backtrace.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <debug/trace/reports.h>
#include <driver/hardware.h>
#include <inspect.h>
#include <policy.h>
#include <run.h>
#include <semaphore.h>
#include <switches.h>
#include <sync/waiting.h>

#define QUIET_SECONDS 3

static void (*deadlock_handler)(void);

bool any_process_is_left(void)
{
	for (pid32 pid = cpu_count; pid < NPROC; pid++) {
		if (proctab[pid].prstate != PR_FREE)
			return true;
	}
	return false;
}

/* This goes by the states, because a student's scheduler may have ready lists of its own. */
bool nothing_can_run(void)
{
	for (pid32 pid = cpu_count; pid < NPROC; pid++) {
		if (pid != currpid &&
		    (proctab[pid].prstate == PR_CURR || proctab[pid].prstate == PR_READY))
			return false;
	}
	/* A listener to the clock may be about to wake a process. */
	return isempty(sleepq) && !console_has_waiters() && !(events_wanted & EVENT_TICK);
}

/* It may have ended. EMPTY if another process has its slot by now. */
static pid32 process_with_serial(uint32 serial)
{
	for (pid32 pid = 1; pid < NPROC && serial != 0; pid++) {
		if (proctab[pid].serial == serial)
			return pid;
	}
	return EMPTY;
}

/* The process that last took what pid waits for; it may have ended since. EMPTY if unknown. */
static pid32 holder_for(pid32 pid)
{
	if (proctab[pid].prstate == PR_ON_WAITABLE)
		return holder_of_awaited(pid);
	return proctab[pid].prstate == PR_WAIT && console_semaphore_role(proctab[pid].prsem) == NULL
		       ? process_with_serial(last_taker[proctab[pid].prsem])
		       : EMPTY;
}

static const char *describe_unknown_taker(sid32 sem)
{
	if (last_taker[sem] != 0)
		return "last taken by a process that ended long ago";
	/* A student's own wait may keep no record of who took a semaphore. */
	if (changed_file_in("system/semaphore.c") != NULL)
		return "it needs a signal; your semaphore.c has not recorded who took it";
	return "nobody has taken it: it needs a signal";
}

static bool is_joining(pid32 pid)
{
	return proctab[pid].prstate == PR_ON_WAITABLE && waiters[pid].identity.kind->is_holder;
}

static void print_holder(pid32 pid)
{
	pid32 holder = is_joining(pid) ? EMPTY : holder_for(pid);

	if (proctab[pid].prstate == PR_WAIT && proctab[pid].prsem == UNSET_SEMAPHORE)
		kprintf("        the variable still holds 0: set it with semcreate() first\n");
	else if (holder == pid)
		kprintf("        last taken by this %s itself\n", process_noun());
	else if (holder != EMPTY)
		kprintf("        %s by %s %d \"%s\"%s\n",
			proctab[pid].prstate == PR_WAIT ? "last taken" : "held", process_noun(),
			holder, proctab[holder].prname,
			isbadpid(holder) ? ", which has ended" : "");
	else if (proctab[pid].prstate == PR_WAIT && !console_semaphore_role(proctab[pid].prsem))
		kprintf("        %s\n", describe_unknown_taker(proctab[pid].prsem));
}

static bool is_in_long_cycle(pid32 first)
{
	pid32 pid = holder_for(first);
	int32 length = 1;

	for (; pid != first && pid != EMPTY && length < NPROC; length++)
		pid = holder_for(pid);
	return pid == first && length > 2;
}

static void print_wait(pid32 pid)
{
	struct call_frame frame = frame_of_process(pid);
	uint32 site = program_site(frame);
	bool is_brief = is_in_long_cycle(pid); /* its drawing follows, and should fit the screen */
	char description[DESCRIPTION_SIZE];

	describe_wait(pid, description);
	kprintf("    %s %d \"%s\" ", process_noun(), pid, proctab[pid].prname);
	if (frame.registers[REGISTER_EIP] == (uint32)process_entry)
		kprintf("is suspended: it was created, and never resumed");
	else if (proctab[pid].prstate == PR_SUSP)
		kprintf("is suspended");
	else
		kprintf("waits for %s", description);
	if (site != 0) {
		kprintf(is_brief ? " at " : " in %s at ", function_at(site));
		print_site(site);
	}
	kprintf("\n");
	if (!is_brief)
		print_holder(pid);
}

/* True for one process of each cycle: the one with the lowest pid. */
static bool leads_cycle(pid32 first)
{
	pid32 pid = holder_for(first);

	for (int32 length = 1; pid > first && length < NPROC; length++) {
		pid = holder_for(pid);
		if (pid == first)
			return true;
	}
	return false;
}

static void draw_cycle(pid32 first)
{
	char description[DESCRIPTION_SIZE], label[PROCESS_LABEL_SIZE];
	pid32 pid = first;

	kprintf("They wait for each other in a cycle:\n");
	do {
		describe_wait(pid, description);
		kprintf("    %s \"%s\" --waits for--> %s",
			pid == first		   ? "+->"
			: holder_for(pid) == first ? "+--"
						   : "|  ",
			process_label(pid, label), description);
		if (!is_joining(pid))
			kprintf(" --held by--> \"%s\"", process_label(holder_for(pid), label));
		kprintf("\n");
		pid = holder_for(pid);
	} while (pid != first);
}

/* Only another process can end such a wait. */
static bool waits_without_limit(pid32 first)
{
	pid32 pid = first;

	do {
		if (has_time_limit(pid) || is_idle(pid))
			return false;
		pid = holder_for(pid);
	} while (pid != first);
	return true;
}

void report_cycles(void)
{
	intmask mask = disable();

	for_each_process(first) {
		pid32 pid = first;

		if (!leads_cycle(first) || !waits_without_limit(first))
			continue;
		/* tools/host/console.py knows these first words. */
		kprintf("likely deadlock: these processes were blocked\n");
		do
			print_wait(pid);
		while ((pid = holder_for(pid)) != first);
		draw_cycle(first);
	}
	restore(mask);
}

static bool waits_for_message(pid32 pid)
{
	/* The shell waits like this for its command, and has not missed anything. */
	return proctab[pid].prstate == PR_RECV && proctab[pid].prprio < SYSTEM_PRIORITY;
}

/* Returns how many lines it printed. The sender may have ended. */
static int32 print_refusals_of(pid32 sender)
{
	const struct procent *entry = &proctab[sender];
	pid32 pid = process_with_serial(entry->refused.receiver);
	bool is_one = entry->refused.count == 1;
	char label[PROCESS_LABEL_SIZE];
	int32 lines = 0;

	if (pid != EMPTY && (waits_for_message(pid) || waits_for_message(sender))) {
		kprintf("    %u message%s from process %d \"%s\" to \"%s\" %s refused, at ",
			entry->refused.count, is_one ? "" : "s", sender, entry->prname,
			process_label(pid, label), is_one ? "was" : "were");
		print_site((uint32)entry->refused.site - 1);
		kprintf("\n");
		lines++;
	}
	if (entry->refused.at_exit && waits_for_message(entry->prparent) &&
	    proctab[entry->prparent].serial == entry->parent_serial) {
		kprintf("    the exit message of process %d \"%s\" to \"%s\" was refused\n", sender,
			entry->prname, process_label(entry->prparent, label));
		lines++;
	}
	return lines;
}

static void print_refusals(void)
{
	int32 lines = 0;

	for (pid32 pid = 0; pid < NPROC; pid++)
		lines += print_refusals_of(pid);
	if (lines > 0)
		kprintf("A process holds one message, and refuses others until it has received "
			"that\n"
			"one. To collect several, use a semaphore or a port.\n");
}

int32 print_waits_of(bool (*is_meant)(pid32))
{
	intmask mask = disable();
	int32 cycles = 0;

	for_each_process(pid) {
		if (is_meant(pid))
			print_wait(pid);
	}
	for_each_process(pid) {
		if (leads_cycle(pid) && is_meant(pid)) {
			draw_cycle(pid);
			cycles++;
		}
	}
	print_refusals();
	restore(mask);
	return cycles;
}

static bool is_worth_reporting(pid32 pid)
{
	return proctab[pid].prstate != PR_CURR && proctab[pid].prstate != PR_READY &&
	       (pid != proctab[currpid].prparent || proctab[pid].prstate != PR_RECV);
}

int32 print_waits(void)
{
	return print_waits_of(is_worth_reporting);
}

/* The checker has no clock to wait by. */
static bool must_wait_for_quiet(void)
{
	return !CHECKING && may_wake_unforeseen();
}

static uint32 switches_from_null_processes(void)
{
	uint32 switches = 0;

	for (pid32 pid = 0; pid < cpu_count; pid++)
		switches += proctab[pid].usage.voluntary + proctab[pid].usage.involuntary;
	return switches;
}

/* Rests for QUIET_SECONDS. Returns false as soon as a process has run, or can run. */
static bool stays_quiet(void)
{
	uint32 start = ctr1000, switches = switches_from_null_processes();

	while (ctr1000 - start < 1000 * QUIET_SECONDS) {
		if (MULTIPROCESSOR)
			rest_this_processor();
		else
			idle_until_interrupt();
		if (!nothing_can_run() || switches_from_null_processes() != switches)
			return false;
	}
	return true;
}

void report_deadlock(void)
{
	console_fresh_line();
	if (must_wait_for_quiet())
		kprintf("deadlock: no process has run for %d seconds, and no handler of yours has "
			"woken one\n",
			QUIET_SECONDS);
	else
		kprintf("deadlock: no %s can ever run again\n", process_noun());
	if (print_waits() > 0)
		kprintf("Have every %s take them in the same order.\n", process_noun());
	else if (speaks_of_threads)
		kprintf("Look for the signal, post or unlock that should have come, and did "
			"not.\n");
	else
		kprintf("Look for the signal, send or resume that should have come, and did "
			"not.\nIf an idle server is meant to wait, write may_wait_forever(CALL), "
			"from "
			"<check.h>.\n");
}

void on_deadlock(void (*handler)(void))
{
	deadlock_handler = handler;
}

void handle_deadlock(void)
{
	/* Clearing up after a process that ended unannounced may wake another. */
	notice_changes_and_exits();
	if (must_wait_for_quiet() && any_process_is_left() && !stays_quiet())
		return;
	if (deadlock_handler != NULL && nothing_can_run())
		deadlock_handler();
	/* The handler may have had nobody left to wake. */
	if (!nothing_can_run())
		return;
	if (!all_processes_are_idle()) {
		uint64 began = getticks();

		report_deadlock();
		trace_report(REPORT_DEADLOCK, currpid, 0, began);
		run_note(RUN_STUCK);
	}
	run_finish();
}
