/* void resched(void)
 *
 * Asks choose_next (see ready.c) who should run, and switches to that process. The caller has
 * masked interrupts and, if it is not to stay ready, has set its own next state.
 */
#include "offsets.h"

	.text
	.cfi_sections .debug_frame
	.globl	resched
	.type	resched, @function
resched:
	.cfi_startproc
	cmpl	$0, Defer + DEFER_NDEFERS
	jne	resched_later

	call	*choose_next		/* eax = &old->prstkptr, edx = &new->prstkptr */
	cmpl	%eax, %edx
	je	1f			/* the caller keeps the processor */

	call	ctxsw			/* returns when the caller is next chosen */
1:	ret
	.cfi_endproc
	.size	resched, . - resched
