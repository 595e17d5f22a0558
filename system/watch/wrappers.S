/* Sees every context switch, whichever scheduler makes it.
 *
 * The linker's --wrap sends each call of ctxsw to __wrap_ctxsw, and __real_ctxsw is ctxsw itself.
 * It does the same for yield, which is how a yield is told from a preemption. These are assembly so
 * that they can leave the arguments where they are, and add no frame to a backtrace.
 */
#include "offsets.h"

	.text
	.cfi_sections .debug_frame
	.globl	__wrap_ctxsw
	.type	__wrap_ctxsw, @function
__wrap_ctxsw:
	.cfi_startproc
	imull	$PROCENT_SIZE, currpid, %eax
	xchgl	%eax, leaving_entry	/* eax is now the old process's place in proctab */

	cmpw	$STATE_READY, proctab + PROCENT_PRSTATE(%eax)
	jne	.Lvoluntary		/* it has blocked */
	cmpl	$SWITCH_BY_YIELD, switch_cause
	je	.Lvoluntary
	incl	proctab + PROCENT_INVOLUNTARY(%eax)
	jmp	.Lcounted
.Lvoluntary:
	incl	proctab + PROCENT_VOLUNTARY(%eax)

.Lcounted:
	testl	$SWITCH_EVENTS, events_wanted
	jnz	.Lannounce
.Lswitch:
	movl	$SWITCH_BY_PREEMPTION, switch_cause
	jmp	__real_ctxsw

.Lannounce:
	pushl	%eax
	.cfi_adjust_cfa_offset 4
	call	announce_switch
	popl	%eax
	.cfi_adjust_cfa_offset -4
	jmp	.Lswitch
	.cfi_endproc
	.size	__wrap_ctxsw, . - __wrap_ctxsw

	.globl	__wrap_yield
	.type	__wrap_yield, @function
__wrap_yield:
	.cfi_startproc
	movl	$SWITCH_BY_YIELD, switch_cause
	call	__real_yield
	movl	$SWITCH_BY_PREEMPTION, switch_cause
	ret
	.cfi_endproc
	.size	__wrap_yield, . - __wrap_yield
