/* When the time is up the host sends a non-maskable interrupt, which no loop can hold off. */
#include <console.h>
#include <debug/backtrace.h>
#include <debug/reports.h>
#include <inspect.h>
#include <process.h>
#include <run.h>
#include <x86/cpu.h>

static void print_process(pid32 pid, const struct trap_frame *trap)
{
	char description[DESCRIPTION_SIZE];

	describe_wait(pid, description);
	kprintf("process %d \"%s\" ", pid, proctab[pid].prname);
	if (pid == currpid)
		kprintf("was running%s\n",
			trap->eflags & EFLAGS_INTERRUPTS ? "" : ", with interrupts masked");
	else if (description[0] == '\0')
		kprintf("was ready to run\n");
	else
		kprintf("was waiting for %s\n", description);
	print_backtrace(pid == currpid ? frame_of_trap(trap) : frame_of_process(pid));
}

static void report_timeout(struct trap_frame *trap)
{
	console_fresh_line();
	kprintf("timeout: the run did not end in time\n");
	for_each_process(pid) {
		if (pid != NULLPROC)
			print_process(pid, trap);
	}
	run_note(RUN_TIMED_OUT);
	run_finish();
}

static void handle_nmi(struct trap_frame *trap)
{
	run_on_fault_stack(report_timeout, trap);
}

void timeout_init(void)
{
	trap_handlers[TRAP_NMI] = handle_nmi;
}
