/* void resched(void)
 *
 * Asks the scheduler (choose.c) which process should run, and switches to it. The caller has masked
 * interrupts. If it is about to block, it has also set its own next state. In C this would be:
 *
 *	if (Defer.ndefers > 0) {
 *		resched_later();
 *		return;
 *	}
 *	old = currpid;
 *	choose_next();
 *	if (currpid != old)
 *		ctxsw(&proctab[old].prstkptr, &proctab[currpid].prstkptr);
 *
 * If you add a file system/resched.c, it takes the place of this file and of choose.c.
 */
#include "offsets.h"

	.text
	.cfi_sections .debug_frame
	.globl	resched
	.type	resched, @function
resched:
	.cfi_startproc
	cmpl	$0, Defer + DEFER_NDEFERS
	jne	resched_later		/* it returns straight to our caller */

	pushl	%ebp
	.cfi_def_cfa_offset 8
	.cfi_offset %ebp, -8
	movl	%esp, %ebp
	.cfi_def_cfa_register %ebp

	pushl	currpid			/* old */
	call	*choose_next
	popl	%eax
	cmpl	currpid, %eax
	je	.Ldone			/* the caller keeps the processor */

	imull	$PROCENT_SIZE, currpid, %edx
	addl	$proctab + PROCENT_PRSTKPTR, %edx
	pushl	%edx			/* &proctab[currpid].prstkptr */
	imull	$PROCENT_SIZE, %eax
	addl	$proctab + PROCENT_PRSTKPTR, %eax
	pushl	%eax			/* &proctab[old].prstkptr */
	call	ctxsw			/* returns when the old process is chosen again */

.Ldone:	leave
	.cfi_def_cfa %esp, 4
	.cfi_restore %ebp
	ret
	.cfi_endproc
	.size	resched, . - resched
