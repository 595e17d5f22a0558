/* Reports for exceptions, failed assertions and panics. The culprit dies; the rest live on. */
#include <boot.h>
#include <console.h>
#include <core/scheduler.h>
#include <debug/backtrace.h>
#include <debug/reports.h>
#include <fault.h>
#include <inspect.h>
#include <interrupts.h>
#include <run.h>
#include <stdio.h>
#include <x86/machine.h>
#include <x86/smp.h>

#define NULL_REACH 0x10000 /* how far a field or an index may lead from a null pointer */

trap_handler *fault_interceptor;
static bool reporting;
static PER_CPU uint32 condemned; /* the serial of the latest process to be killed for a fault */

#define COMPLAIN(kind, hint, ...) \
	do { \
		complaint = (struct complaint){ .what = (kind), .advice = (hint) }; \
		snprintf(complaint.detail, sizeof complaint.detail, __VA_ARGS__); \
	} while (0)

static bool was_called(const struct trap_frame *trap)
{
	struct call_frame frame = frame_of_trap(trap);

	return unwind(&frame);
}

static void explain_page_fault(const struct trap_frame *trap)
{
	uint32 address = read_cr2();
	const uint32 *below_stack = (const uint32 *)trap->esp - 1;
	const char *deed = trap->error & PAGE_FAULT_ON_WRITE ? "write to" : "read from";

	if (address == trap->eip)
		deed = "call";
	/* A return leaves the address just below the stack pointer, and a call does not. */
	if (address == trap->eip && is_readable(below_stack) && *below_stack == address &&
	    !was_called(trap))
		COMPLAIN("bad address", "Look for a local array that was written past its end.",
			 "tried to return to address %#x: its stack is overwritten", address);
	else if (address < NULL_REACH)
		COMPLAIN("null pointer", "Set the pointer before it is used, or test it for NULL.",
			 "tried to %s address %#x", deed, address);
	else if (is_readable((void *)address))
		COMPLAIN(
			"read-only memory",
			"Code, string literals and const data cannot change; use an array instead.",
			"tried to write to address %#x", address);
	else if (address >= (uint32)data_start && address < image_end())
		COMPLAIN("bad address", "Look for an index out of range.",
			 "tried to %s address %#x, just outside the global variables", deed,
			 address);
	else if (address >= -(uint32)NULL_REACH)
		COMPLAIN("bad address",
			 "That is about (char *)SYSERR: test what getmem or getbuf returned.",
			 "tried to %s address %#x", deed, address);
	else
		COMPLAIN("bad address",
			 "Look for a pointer that was never set, or an index out of range.",
			 "tried to %s address %#x, where there is no memory", deed, address);
}

static void explain(const struct trap_frame *trap, pid32 overflowed)
{
	if (trap->vector == TRAP_COMPLAINT)
		return;
	if (overflowed != EMPTY)
		COMPLAIN("stack overflow", "Give create() a larger stack, or bound the recursion.",
			 "used up its %u-byte stack", proctab[overflowed].prstklen);
	else if (trap->vector == TRAP_PAGE_FAULT)
		explain_page_fault(trap);
	else if (trap->vector == TRAP_DIVIDE)
		COMPLAIN("divide by zero", "Test the divisor first.",
			 "divided by zero (or the most negative number by -1)");
	else if (trap->vector == TRAP_INVALID_OPCODE)
		COMPLAIN("invalid instruction",
			 "Look for a bad function pointer, or an overrun array on the stack.",
			 "tried to execute something that is not an instruction");
	else if (trap->vector == TRAP_PROTECTION)
		COMPLAIN("bad address", "Look for a bad pointer or segment selector.",
			 "broke the processor's protection rules");
	else
		COMPLAIN("unexpected trap", "", "raised trap %u", trap->vector);
}

void end_faulted_process(void)
{
	struct procent *entry = &proctab[currpid];

	condemned = entry->serial;
	/* If it was about to block, any rescheduling in the clean-up would be a second fault. */
	if (entry->prstate != PR_CURR && entry->prstate != PR_FREE) {
		stop_waiting_in_queue(currpid);
		entry->prstate = PR_CURR;
	}
	kill(currpid);
	panic("a killed process went on running");
}

void print_fault(const struct trap_frame *trap)
{
	pid32 overflowed = overflowed_process(trap);
	pid32 culprit = overflowed != EMPTY ? overflowed : currpid;

	explain(trap, overflowed);
	console_fresh_line();
	kprintf("%s: process %d \"%s\" %s", complaint.what, culprit, proctab[culprit].prname,
		complaint.detail);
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
	pid32 overflowed, culprit;
	bool overflow;

	/* Not disable(), which might switch processes, and this is the processor's fault stack. */
	if (MULTIPROCESSOR)
		take_kernel_lock();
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
	print_fault(trap);
	reporting = false;

	if (complaint.remedy == CARRY_ON) {
		kprintf("%s\n", complaint.advice);
		trap_resume(trap);
	}
	/* To kill it again would only repeat the fault. */
	if (!is_null_process(culprit) && proctab[culprit].serial == condemned) {
		kprintf("This happened while the process was being killed. The kernel has "
			"stopped.\n");
		run_finish();
	}
	/* An interrupt that finds the stack full is the process's fault, not the handler's. */
	if (complaint.remedy == STOP_KERNEL || is_null_process(culprit) ||
	    (in_interrupt_handler && !overflow)) {
		kprintf("%s%sThe kernel has stopped.\n", complaint.advice,
			complaint.advice[0] != '\0' ? " " : "");
		run_finish();
	}
	kprintf("The process was killed.%s%s\n", complaint.advice[0] != '\0' ? " " : "",
		complaint.advice);
	if (overflow)
		end_overflowed_process(culprit, trap, had_lock);
	end_faulted_process();
}

static void handle_fault(struct trap_frame *trap)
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
