/* Ends a process whose stack has overflowed.
 *
 * An overflow can happen anywhere, even halfway through a change to a kernel table. In that case
 * one page of the guard is mapped, and the process is single-stepped until it has finished the
 * kernel call or has blocked. Only then is it killed.
 */
#include <boot.h>
#include <core/scheduler.h>
#include <core/stack.h>
#include <debug/reports.h>
#include <inspect.h>
#include <interrupts.h>
#include <x86/machine.h>
#include <x86/paging.h>
#include <x86/smp.h>

static PER_CPU pid32 doomed = EMPTY;

static uint32 guard_of(pid32 pid)
{
	return stack_guard(&proctab[pid]);
}

/* The answer is not always currpid, because currpid changes a few instructions before the stack
 * does. */
pid32 overflowed_process(const struct trap_frame *trap)
{
	uint32 address = read_cr2();

	/* It is a double fault if set_evec has taken page faults off the fault stack. */
	if (!MEMORY_PROTECTION ||
	    (trap->vector != TRAP_PAGE_FAULT && trap->vector != TRAP_DOUBLE_FAULT))
		return EMPTY;
	/* A stray index can reach a guard too, but the stack pointer is then somewhere else. */
	for_each_process(pid) {
		if (pid != NULLPROC && address - guard_of(pid) < STACK_GUARD_SIZE &&
		    trap->esp - guard_of(pid) < STACK_GUARD_SIZE + PAGE_SIZE)
			return pid;
	}
	return EMPTY;
}

/* The kernel changes its tables only with interrupts masked. */
static bool is_inside_kernel(const struct trap_frame *trap)
{
	return !(trap->eflags & EFLAGS_INTERRUPTS) &&
	       (trap->eip < (uint32)shell_code_start || in_interrupt_handler);
}

static void kill_doomed(void)
{
	pid32 victim = doomed;

	doomed = EMPTY;
	kill(victim);
}

static void step(struct trap_frame *trap)
{
	trap->eflags &= ~EFLAGS_SINGLE_STEP;
	if (doomed == EMPTY)
		return;
	if (is_inside_kernel(trap) && (!MULTIPROCESSOR || holds_kernel_lock()))
		trap->eflags |= EFLAGS_SINGLE_STEP;
	else
		kill_doomed();
}

void end_overflowed_process(pid32 pid, struct trap_frame *trap, bool had_lock)
{
	uint32 spare_page = guard_of(pid) + PAGE_SIZE;

	if (!had_lock || !is_inside_kernel(trap)) {
		/* The processor may have been delivering an interrupt, which is now lost. */
		resched_cntl(DEFER_START);
		irq_poll_devices();
		apic_acknowledge();
		end_faulted_process();
	}
	if (paging_is_readable(spare_page))
		panic("a kernel call needed more stack than could be lent to it");
	doomed = pid;
	paging_set(spare_page, spare_page + PAGE_SIZE, PAGE_WRITABLE);
	trap_handlers[TRAP_SINGLE_STEP] = step;
	trap->eflags |= EFLAGS_SINGLE_STEP;
	trap_resume(trap);
}
