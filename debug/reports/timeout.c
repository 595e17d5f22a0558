/* When the time is up the host sends a non-maskable interrupt, which no loop can hold off. */
#include <clock.h>
#include <console.h>
#include <core/elsewhere.h>
#include <debug/backtrace.h>
#include <debug/reports.h>
#include <debug/trace/reports.h>
#include <inspect.h>
#include <process.h>
#include <run.h>
#include <x86/cpu.h>
#include <x86/smp.h>

void (*print_unseen_threads)(void);

static void print_running(pid32 pid, const struct trap_frame *trap)
{
	kprintf("was running");
	if (cpu_count > 1)
		kprintf(" on processor %d", cpu_of(pid));
	kprintf(trap->eflags & EFLAGS_INTERRUPTS ? "\n" : ", with interrupts masked\n");
	print_backtrace(frame_of_trap(trap));
}

static void print_process(pid32 pid, const struct trap_frame *trap)
{
	char description[DESCRIPTION_SIZE];

	kprintf("%s %d \"%s\" ", process_noun(), pid, proctab[pid].prname);
	if (running_on(cpu_of(pid)) == pid) {
		print_running(pid, MULTIPROCESSOR && pid != currpid ? frame_when_frozen(cpu_of(pid))
								    : trap);
		return;
	}
	describe_wait(pid, description);
	kprintf(description[0] == '\0' ? "was ready to run\n" : "was waiting for %s\n",
		description);
	print_backtrace(frame_of_process(pid));
}

static void report_timeout(struct trap_frame *trap)
{
	uint64 began = getticks();

	if (MULTIPROCESSOR)
		freeze_other_processors();
	if (run_is_winding_down())
		run_stop("it did not end in time");
	console_fresh_line();
	kprintf("timeout: the run did not end in time\n");
	for_each_process(pid) {
		if (!is_null_process(pid))
			print_process(pid, trap);
	}
	if (print_unseen_threads != NULL)
		print_unseen_threads();
	report_cycles();
	trace_report(REPORT_TIMEOUT, currpid, program_site(frame_of_trap(trap)), began);
	run_note(RUN_TIMED_OUT);
	run_finish();
}

static void handle_nmi(struct trap_frame *trap)
{
	if (MULTIPROCESSOR)
		stop_if_frozen(trap);
	run_on_fault_stack(report_timeout, trap);
}

void timeout_init(void)
{
	trap_handlers[TRAP_NMI] = handle_nmi;
}
