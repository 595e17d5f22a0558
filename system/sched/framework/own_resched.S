/* This file is built only if you have added system/resched.c.
 *
 * The linker's --wrap sends every call of resched here. Your resched runs, unless a policy has been
 * selected. A policy needs resched.S, which is __real_resched.
 */
	.text
	.cfi_sections .debug_frame
	.globl	__wrap_resched
	.type	__wrap_resched, @function
__wrap_resched:
	.cfi_startproc
	cmpl	$choose_by_priority, choose_next
	je	__your_resched
	jmp	__real_resched
	.cfi_endproc
	.size	__wrap_resched, . - __wrap_resched
