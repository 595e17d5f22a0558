/* void thread_switch(char **old_sp, char *new_sp)
 *
 * One thread calls it and another returns from it, in the same process. Compare system/ctxsw.S.
 * Nothing here needs the kernel or a privileged instruction. C expects a call to keep only these
 * four registers, so they are all that a struct switch_frame (carriers.h) holds.
 */
	.text
	.cfi_sections .debug_frame
	.globl	thread_switch
	.type	thread_switch, @function
thread_switch:
	.cfi_startproc
	movl	4(%esp), %eax		/* fetch old_sp */
	movl	8(%esp), %edx		/* fetch new_sp */

	pushl	%ebp			/* save the old thread's registers on its stack */
	.cfi_adjust_cfa_offset 4
	.cfi_rel_offset %ebp, 0
	pushl	%ebx
	.cfi_adjust_cfa_offset 4
	pushl	%esi
	.cfi_adjust_cfa_offset 4
	pushl	%edi
	.cfi_adjust_cfa_offset 4

	movl	%esp, (%eax)		/* remember where they are */
	movl	%edx, %esp		/* the switch: this is the new thread's stack */

	popl	%edi			/* load the registers that it saved when it left */
	.cfi_adjust_cfa_offset -4
	popl	%esi
	.cfi_adjust_cfa_offset -4
	popl	%ebx
	.cfi_adjust_cfa_offset -4
	popl	%ebp
	.cfi_adjust_cfa_offset -4
	.cfi_restore %ebp
	ret				/* return to where the new thread left off */
	.cfi_endproc
	.size	thread_switch, . - thread_switch
