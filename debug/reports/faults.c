/* Reports for exceptions, failed assertions and panics.
 * The process that caused one is killed, and the others go on. */
#include <boot.h>
#include <clock.h>
#include <console.h>
#include <core/scheduler.h>
#include <debug/backtrace.h>
#include <debug/explain.h>
#include <debug/reports.h>
#include <debug/trace/reports.h>
#include <fault.h>
#include <inspect.h>
#include <interrupts.h>
#include <run.h>
#include <x86/machine.h>
#include <x86/smp.h>

trap_handler *fault_interceptor;
static bool reporting;

void print_fault(const struct trap_frame *trap)
{
	pid32 overflowed = overflowed_process(trap);
	pid32 culprit = overflowed != EMPTY ? overflowed : currpid;

	explain_trap(trap, overflowed);
	console_fresh_line();
	kprintf("%s: %s %d \"%s\" %s", complaint.what, process_noun(), culprit,
		proctab[culprit].prname, complaint.detail);
	if (complaint.also_at != NULL) {
		kprintf(" ");
		print_site((uint32)complaint.also_at - 1);
		complaint.also_at = NULL;
	}
	if (cpu_count > 1)
		kprintf(", on processor %d", getcpu());
	kprintf("\n");
	print_backtrace(frame_of_trap(trap));
}

static void report(struct trap_frame *trap)
{
	bool had_lock = !MULTIPROCESSOR || holds_kernel_lock();
	uint64 began;
	pid32 overflowed, culprit;
	bool overflow;

	/* disable() might switch processes, which must not happen on this processor's fault stack.
	 */
	if (MULTIPROCESSOR)
		take_kernel_lock();
	trap = leave_broken_page_tables(trap);
	overflowed = overflowed_process(trap);
	overflow = overflowed != EMPTY;
	culprit = overflow ? overflowed : currpid;
	if (MULTIPROCESSOR && complaint.remedy == STOP_KERNEL)
		freeze_other_processors();
	run_note(RUN_FAILED);
	if (reporting) {
		kprintf("\npanic: trap %u at %#x while a report was being written\n", trap->vector,
			trap->eip);
		run_finish();
	}
	reporting = true;
	began = getticks();
	print_fault(trap);
	trace_report(complaint.remedy == CARRY_ON ? REPORT_WARNING : REPORT_FAULT, culprit,
		     program_site(frame_of_trap(trap)), began);
	reporting = false;

	if (complaint.remedy == CARRY_ON) {
		kprintf("%s\n", complaint.advice);
		trap_resume(trap);
	}
	/* Killing the process again would only repeat the fault. */
	if (!is_null_process(culprit) && came_from_fault_stack(trap)) {
		kprintf("This happened while the process was being killed. The kernel has "
			"stopped.\n");
		run_finish();
	}
	/* If an interrupt overflows the stack, the process has caused that, and not the handler. */
	if (complaint.remedy == STOP_KERNEL || is_null_process(culprit) ||
	    (in_interrupt_handler && !overflow)) {
		kprintf("%s%sThe kernel has stopped.\n", complaint.advice,
			complaint.advice[0] != '\0' ? " " : "");
		run_finish();
	}
	if (speaks_of_threads) {
		kprintf("The program was stopped.%s%s\n", complaint.advice[0] != '\0' ? " " : "",
			complaint.advice);
		run_finish();
	}
	kprintf("The process was killed.%s%s\n", complaint.advice[0] != '\0' ? " " : "",
		complaint.advice);
	if (overflow)
		end_overflowed_process(culprit, trap, had_lock);
	end_faulted_process();
}

void handle_fault(struct trap_frame *trap)
{
	run_on_fault_stack(fault_interceptor ?: report, trap);
}

static void ignore(struct trap_frame *trap)
{
}

void faults_init(void)
{
	for (int32 vector = 0; vector < TRAP_COUNT; vector++)
		trap_handlers[vector] = handle_fault;
	/* The interrupt controllers use these two when a request is withdrawn. */
	trap_handlers[TRAP_FIRST_IRQ + 7] = trap_handlers[TRAP_FIRST_IRQ + 15] = ignore;
}
