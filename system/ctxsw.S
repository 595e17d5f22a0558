/* void ctxsw(char **old_sp, char **new_sp), with old_sp in eax and new_sp in edx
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
	pushfl				/* save the old process's flags */
	.cfi_adjust_cfa_offset 4
	pushal				/* and its eight general registers */
	.cfi_adjust_cfa_offset 32
	.cfi_rel_offset %edi, 0
	.cfi_rel_offset %esi, 4
	.cfi_rel_offset %ebp, 8
	.cfi_rel_offset %ebx, 16

	movl	%esp, (%eax)		/* remember where they are */
	movl	(%edx), %esp		/* the switch: this is the new process's stack */

	popal				/* take back what it saved when it left */
	.cfi_adjust_cfa_offset -32
	.cfi_restore %edi
	.cfi_restore %esi
	.cfi_restore %ebp
	.cfi_restore %ebx
	popfl
	.cfi_adjust_cfa_offset -4
	ret				/* into the new process's own call of resched */
	.cfi_endproc
	.size	ctxsw, . - ctxsw
