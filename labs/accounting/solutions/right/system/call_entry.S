/* The processor comes here on int $128, with interrupts masked. */
	.text
	.globl	call_entry
	.type	call_entry, @function
call_entry:
	pushl	%ecx			/* a C function may change these two */
	pushl	%edx
	pushl	%ebx			/* the pid */
	pushl	%eax			/* the number of the call */
	call	handle_call
	addl	$8, %esp
	popl	%edx
	popl	%ecx
	iret
	.size	call_entry, . - call_entry
