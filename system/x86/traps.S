/* Into and out of trap handlers. The .cfi lines let a backtrace cross a trap. */
#include <switches.h>
#include <x86/cpu.h>
#include <x86/trap.h>

	.text
	.cfi_sections .debug_frame

	.balign	TRAP_STUB_SIZE
	.globl	trap_stubs
	.type	trap_stubs, @function
trap_stubs:
	.cfi_startproc
	.cfi_signal_frame
	vector = 0
	.rept	TRAP_COUNT
	.if	vector < 32 && (PUSHES_ERROR >> (vector & 31)) & 1
	.cfi_def_cfa_offset 16
	.cfi_offset %eip, -12
	.else
	.cfi_def_cfa_offset 12
	.cfi_offset %eip, -12
	pushl	$0
	.cfi_def_cfa_offset 16
	.endif
	pushl	$vector
	.cfi_def_cfa_offset 20
	jmp	save_registers
	.balign	TRAP_STUB_SIZE
	vector = vector + 1
	.endr
	.size	trap_stubs, . - trap_stubs

	.type	save_registers, @function
save_registers:
	pushal
	.cfi_def_cfa_offset 52
	.cfi_offset %eax, -24
	.cfi_offset %ecx, -28
	.cfi_offset %edx, -32
	.cfi_offset %ebx, -36
	.cfi_offset %ebp, -44
	.cfi_offset %esi, -48
	.cfi_offset %edi, -52
	addl	$20, 12(%esp)		/* the saved esp, as it was before the trap */
	.size	save_registers, . - save_registers

/* esp points at a struct trap_frame. */
	.globl	trap_entry
	.type	trap_entry, @function
trap_entry:
	cld
	clts				/* a task switch sets this, which would make the FPU trap */
	movl	32(%esp), %eax
	pushl	%esp
	.cfi_adjust_cfa_offset 4
	call	*trap_handlers(, %eax, 4)
	addl	$4, %esp
	.cfi_adjust_cfa_offset -4
trap_return:
	popal
	.cfi_def_cfa_offset 20
	.irp	register, eax, ecx, edx, ebx, ebp, esi, edi
	.cfi_same_value %\register
	.endr
	addl	$8, %esp
	.cfi_def_cfa_offset 12
	iret
	.cfi_endproc
	.size	trap_entry, . - trap_entry

	.globl	trap_resume
trap_resume:
	movl	4(%esp), %esi
	movl	12(%esi), %edi		/* copy the frame to the stack that it interrupted */
	subl	$52, %edi
	movl	%edi, %esp
	movl	$52 / 4, %ecx
	rep movsl
	jmp	trap_return

/* The handler's address replaces a word that the stub pushed, so that ret can jump to it. */
	.globl	trap_forward
trap_forward:
	movl	8(%esp), %eax
	cmpl	$0, 12(%esp)
	movl	4(%esp), %esp
	je	1f
	movl	%eax, 32(%esp)		/* in place of the vector; the error code stays */
	popal
	ret
1:	movl	%eax, 36(%esp)		/* in place of the stub's own error code of 0 */
	popal
	addl	$4, %esp
	ret

	.globl	run_on_fault_stack
run_on_fault_stack:
	movl	4(%esp), %eax
	movl	8(%esp), %edx
	movl	$moved_frame, %esp	/* the fault stack lies below it */
	pushl	%edx
	call	*%eax
	ud2

/* The next time that a task starts, it continues after its iret. That is why there is a loop. */
	.macro	fault_task name, vector
	.globl	\name
\name:	pushl	$\vector
	call	move_trap_to_fault_stack
	addl	$8, %esp
	iret
	jmp	\name
	.endm

	fault_task page_fault_task, TRAP_PAGE_FAULT
	fault_task double_fault_task, TRAP_DOUBLE_FAULT

	.globl	load_descriptors
load_descriptors:
	movl	4(%esp), %eax
	lgdt	(%eax)
	ljmp	$CODE_SELECTOR, $1f
1:	movl	$DATA_SELECTOR, %eax
	.irp	segment, ds, es, fs, gs, ss
	movw	%ax, %\segment
	.endr
	movl	8(%esp), %eax
	lidt	(%eax)
	ltr	12(%esp)
	ret

#if MULTIPROCESSOR
	.section .per_cpu, "aw"
#else
	.bss
#endif
	.balign	16
	.space	FAULT_STACK_SIZE
	.globl	moved_frame
moved_frame:
	.space	52

	.bss
	.globl	trap_handlers
trap_handlers:
	.space	4 * TRAP_COUNT
