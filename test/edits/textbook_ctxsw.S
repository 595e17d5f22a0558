/* A context switch with the textbook's stack layout. Like a student's, it has no .cfi lines. */
	.text
	.globl	ctxsw
ctxsw:	pushl	%ebp
	movl	%esp, %ebp
	pushfl
	pushal
	movl	8(%ebp), %ecx
	movl	12(%ebp), %edx
	movl	%esp, (%ecx)
	movl	(%edx), %esp
	popal
	movl	4(%esp), %ebp
	popfl
	leal	4(%esp), %esp
	ret
