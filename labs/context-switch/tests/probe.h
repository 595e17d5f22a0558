/* Calls ctxsw with chosen registers, and with no scheduler in between that could hide a mistake. */
#pragma once

#include <assert.h>
#include <x86/cpu.h>
#include <xinu.h>

struct registers {
	uint32 ebx, esi, edi, ebp, eflags;
};

static const struct registers mains_registers = { 0x1111b000, 0x11115100, 0x1111d100, 0x1111bb00,
						  EFLAGS_ALWAYS };
static const struct registers partners_registers = { 0x2222b000, 0x22225100, 0x2222d100, 0x2222bb00,
						     EFLAGS_ALWAYS };

/* Loads *registers, calls ctxsw, and stores in *registers what that returns with. The name
 * __real_ctxsw goes past the wrapper in system/watch/wrappers.S. */
void probe_ctxsw(char **old_sp, char **new_sp, struct registers *registers);
void probe_return_address(void);

__asm__("	.pushsection .text\n"
	"probe_ctxsw:\n"
	"	pushal\n"
	"	pushfl\n"
	"	movl	48(%esp), %eax\n" /* registers */
	"	pushl	44(%esp)\n"	  /* new_sp */
	"	pushl	44(%esp)\n"	  /* old_sp */
	"	movl	0(%eax), %ebx\n"
	"	movl	4(%eax), %esi\n"
	"	movl	8(%eax), %edi\n"
	"	movl	12(%eax), %ebp\n"
	"	pushl	16(%eax)\n"
	"	popfl\n"
	"	call	__real_ctxsw\n"
	"probe_return_address:\n"
	"	movl	56(%esp), %eax\n"
	"	pushfl\n"
	"	popl	16(%eax)\n"
	"	movl	%ebx, 0(%eax)\n"
	"	movl	%esi, 4(%eax)\n"
	"	movl	%edi, 8(%eax)\n"
	"	movl	%ebp, 12(%eax)\n"
	"	addl	$8, %esp\n"
	"	popfl\n"
	"	popal\n"
	"	ret\n"
	"	.popsection\n");

/* Suspends the caller and runs next, which is suspended. Returns the registers that the caller has
 * when it runs again. */
static struct registers switch_to(pid32 next, struct registers registers)
{
	intmask mask = disable();
	pid32 old = currpid;

	proctab[old].prstate = PR_SUSP;
	proctab[next].prstate = PR_CURR;
	currpid = next;
	probe_ctxsw(&proctab[old].prstkptr, &proctab[next].prstkptr, &registers);
	assert(currpid == old);
	restore(mask);
	return registers;
}
