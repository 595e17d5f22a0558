/* void resched(void)
 *
 * Asks choose_next (see choose.c) who should run, and switches to that process. The caller has
 * masked interrupts and, if it is not to stay ready, has set its own next state. All the registers
 * are saved here, in one instruction, so that neither the caller nor the chooser need save any.
 */
#include "offsets.h"

	.text
	.cfi_sections .debug_frame
	.globl	resched
	.type	resched, @function
resched:
	.cfi_startproc
	pushal
	.cfi_adjust_cfa_offset 32
	.cfi_rel_offset %edi, 0
	.cfi_rel_offset %esi, 4
	.cfi_rel_offset %ebp, 8
	.cfi_rel_offset %ebx, 16
	cmpl	$0, Defer + DEFER_NDEFERS
	jne	.Llater

	call	*choose_next		/* eax = &old->prstkptr, edx = &new->prstkptr */
	cmpl	%eax, %edx
	je	.Ldone			/* the caller keeps the processor */
	call	ctxsw			/* returns when the caller is next chosen */

.Ldone:	.cfi_remember_state
	popal
	.cfi_adjust_cfa_offset -32
	.cfi_restore %edi
	.cfi_restore %esi
	.cfi_restore %ebp
	.cfi_restore %ebx
	ret

.Llater:	.cfi_restore_state
	call	resched_later
	jmp	.Ldone
	.cfi_endproc
	.size	resched, . - resched
