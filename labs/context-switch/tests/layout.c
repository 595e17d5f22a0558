/* Reads the stack of a process that has switched away, as a backtrace does. */
#include "probe.h"
#include <core/stack.h>

static pid32 main_pid;

static void partner(void)
{
	switch_to(main_pid, partners_registers);
}

process main(void)
{
	pid32 pid = create(partner, 4096, 20, "partner", 0);
	const struct saved_context *saved;

	main_pid = getpid();
	switch_to(pid, mains_registers);
	saved = (const struct saved_context *)proctab[pid].prstkptr;
	assert(saved->edi == partners_registers.edi);
	assert(saved->esi == partners_registers.esi);
	assert(saved->ebx == partners_registers.ebx);
	assert((saved->eflags & (EFLAGS_ALWAYS | EFLAGS_INTERRUPTS)) == EFLAGS_ALWAYS);
	assert(saved->ebp == partners_registers.ebp);
	assert(saved->return_address == probe_return_address);
	kill(pid);
	return OK;
}
