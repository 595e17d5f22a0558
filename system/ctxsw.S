/* void ctxsw(char **old_sp, char **new_sp)
 *
 * One process calls it and another returns from it. Every process that is not running has a
 * struct saved_context (core/stack.h) on top of its stack, so the switch itself is one move.
 * The .cfi lines make no code: they tell a debugger where the caller's registers are.
 */
	.text
	.cfi_sections .debug_frame
	.globl	ctxsw
	.type	ctxsw, @function
ctxsw:
	.cfi_startproc
	pushl	%ebp			/* save the old process's frame pointer */
	.cfi_adjust_cfa_offset 4
	.cfi_rel_offset %ebp, 0
	movl	%esp, %ebp		/* the arguments are now at ebp + 8 and ebp + 12 */
	pushfl				/* save its flags */
	.cfi_adjust_cfa_offset 4
	pushal				/* save its eight general registers */
	.cfi_adjust_cfa_offset 32
	.cfi_rel_offset %edi, 0
	.cfi_rel_offset %esi, 4
	.cfi_rel_offset %ebx, 16

	movl	8(%ebp), %eax		/* fetch old_sp */
	movl	%esp, (%eax)		/* remember where the saved registers are */
	movl	12(%ebp), %eax		/* fetch new_sp */
	movl	(%eax), %esp		/* the switch: this is the new process's stack */

	popal				/* load the registers that it saved when it left */
	.cfi_adjust_cfa_offset -32
	.cfi_restore %edi
	.cfi_restore %esi
	.cfi_restore %ebx
	popfl				/* load its flags */
	.cfi_adjust_cfa_offset -4
	popl	%ebp			/* load its frame pointer */
	.cfi_adjust_cfa_offset -4
	.cfi_restore %ebp
	ret				/* return to where the new process left off */
	.cfi_endproc
	.size	ctxsw, . - ctxsw
