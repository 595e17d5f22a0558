/* The compiler finds a __thread variable by adding its address to a word that it reads from %gs:0.
 * tools/host/posix.py turns that read into a call of this function, so a switch need not load %gs.
 *
 * It writes the word into the place that its caller has pushed, and changes no register.
 */
	.text
	.cfi_sections .debug_frame
	.globl	__thread_pointer
	.type	__thread_pointer, @function
__thread_pointer:
	.cfi_startproc
	pushfl
	pushal
	.cfi_adjust_cfa_offset 36
	call	offset_of_thread_variables
	movl	%eax, 40(%esp)
	popal
	popfl
	.cfi_adjust_cfa_offset -36
	ret
	.cfi_endproc
	.size	__thread_pointer, . - __thread_pointer
