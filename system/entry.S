/* Where a process begins and ends. create() leaves its function and arguments on the stack. */
#include <x86/cpu.h>

	.text
	.cfi_sections .debug_frame
	.type	process_start, @function
process_start:
	.cfi_startproc
	.cfi_undefined %eip		/* there is no caller, so a backtrace ends here */
	nop				/* debuggers look one byte before a return address */
	.globl	process_entry
process_entry:
	pushl	$EFLAGS_ALWAYS | EFLAGS_INTERRUPTS
	call	restore			/* ends the masked section of whoever called resched */
	addl	$4, %esp
	popl	%eax
	call	*%eax
	call	userret
	ud2
	.cfi_endproc
	.size	process_start, . - process_start
