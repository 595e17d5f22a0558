/* Brings the other processors into the scheduler, each with a null process and a clock. */
#include <console.h>
#include <core/changes.h>
#include <core/elsewhere.h>
#include <core/switching.h>
#include <driver/hardware.h>
#include <interrupts.h>
#include <memory.h>
#include <stdio.h>
#include <x86/machine.h>
#include <x86/smp.h>

#define NULL_STACK 8192

static void (*null_loop)(void);

static void local_tick(void)
{
	proctab[currpid].usage.cpu_ms++;
	if (--preempt <= 0) {
		switch_cause = CAUSE_QUANTUM;
		preempt = QUANTUM;
		resched();
	}
}

static void handle_interrupt(struct trap_frame *trap)
{
	/* Acknowledge the interrupt first, because taking the lock may switch to another process.
	 */
	apic_acknowledge();
	run_as_clock_handler(trap->vector == TRAP_LOCAL_TIMER ? local_tick : resched);
}

static void join_in(void)
{
	currpid = this_cpu;
	leaving_entry = currpid * sizeof proctab[0];
	Defer = (struct defer){ 0 };
	fpu_turn_on();
	disable();
	local_clock_start(handle_interrupt);
	null_loop();
}

void rest_this_processor(void)
{
	drop_kernel_lock();
	idle_this_processor();
	disable();
}

void processors_init(int32 count, void (*null_process)(void))
{
	null_loop = null_process;
	trap_handlers[TRAP_RESCHEDULE] = handle_interrupt;
	adopt_first_processor(getmem(private_memory_size()));
	fpu_turn_on();
	if (changed_scheduler() != NULL)
		console_notice("Your scheduler, %s, is set aside: --cpus has its own.\n",
			       changed_scheduler());
	if (count == 0)
		kprintf("There are no ACPI tables that list the processors, so only one is "
			"used.\n");
	for (int32 cpu = 1; cpu < count; cpu++) {
		struct procent *entry = &proctab[create(null_process, NULL_STACK, 1, "", 0)];

		snprintf(entry->prname, PNMLEN, "prnull%d", cpu);
		entry->prprio = 0;
		entry->prstate = PR_CURR;
		start_processor(cpu, getmem(private_memory_size()), entry->prstkbase, join_in);
		cpu_count++;
	}
	placement_init();
}
