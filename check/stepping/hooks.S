/* Where instrumented code enters the checker.
 *
 * A process's stack is part of the state that is searched, so nothing that depends on the search
 * may be left on it: the checker's C code runs on a stack of its own.
 */
#include "hooks.h"
#include "offsets.h"
#include <x86/cpu.h>

#define FPU_STACK_TOP 0x3800 /* in the status word; 0 when the unit holds nothing */

	.text
	.cfi_sections .debug_frame

	.macro	function name
	.globl	\name
	.type	\name, @function
\name:	.cfi_startproc
	.endm

	.macro	end name
	.cfi_endproc
	.size	\name, . - \name
	.endm

	.macro	save register
	pushl	\register
	.cfi_adjust_cfa_offset 4
	.endm

	.macro	unsave register
	popl	\register
	.cfi_adjust_cfa_offset -4
	.endm

/* ecx says what is about to happen, edx at which address, and eax in which code. */
	function hook
	cmpb	$0, hooks_are_on
	je	2f
	save	%eax
	save	%edx
	save	%ecx
	movl	$ask_before_hook, %eax
1:	movl	%esp, hooked
	movl	%ebp, hook_frame_pointer
	movl	$hook_stack_top, %esp
	call	*%eax
	movl	hooked, %esp
	testl	%eax, %eax
	jz	3f
	xorl	%ecx, %ecx		/* it is to stop here: go back to the checker */
	xorl	%edx, %edx
	pushfl
	.cfi_adjust_cfa_offset 4
	cli
	save	$proctab+PROCENT_PRSTKPTR
	save	$stopped_sp
	call	ctxsw
	addl	$8, %esp
	.cfi_adjust_cfa_offset -8
	popfl
	.cfi_adjust_cfa_offset -4
	movl	$go_on_after_hook, %eax
	jmp	1b
3:	addl	$12, %esp
	.cfi_adjust_cfa_offset -12
2:	xorl	%eax, %eax
	xorl	%ecx, %ecx
	xorl	%edx, %edx
	ret
	end	hook

	.macro	access name, kind, size
	function \name
	movl	4(%esp), %edx
	movl	(%esp), %eax
	.if	\kind == HOOK_READ || \kind == HOOK_VOLATILE_READ
	cmpl	$library_code_start, %eax
	jae	1f
	cmpl	$program_data_start, %edx
	jae	1f
	cmpb	$0, core_is_changed
	jne	1f
	ret				/* most often it is the kernel, reading its own tables */
	.endif
1:	.if	\size
	movl	$\kind + \size * HOOK_SIZE_UNIT, %ecx
	.else
	imull	$HOOK_SIZE_UNIT, 8(%esp), %ecx
	addl	$\kind, %ecx
	.endif
	jmp	hook
	end	\name
	.endm

	.irp	size, 1, 2, 4, 8, 16
	access	__tsan_read\size, HOOK_READ, \size
	access	__tsan_write\size, HOOK_WRITE, \size
	access	__tsan_volatile_read\size, HOOK_VOLATILE_READ, \size
	access	__tsan_volatile_write\size, HOOK_VOLATILE_WRITE, \size
	.endr
	access	__tsan_read_range, HOOK_READ, 0
	access	__tsan_write_range, HOOK_WRITE, 0
	access	before_atomic, HOOK_ATOMIC, 0

	.macro	event name, kind
	function \name
	movl	$\kind, %ecx
	xorl	%edx, %edx
	movl	(%esp), %eax
	jmp	hook
	end	\name
	.endm

	event	__tsan_func_entry, HOOK_FUNCTION
	event	cs_request, HOOK_REQUEST
	event	cs_enter, HOOK_ENTER
	event	cs_exit, HOOK_EXIT

/* The floating-point registers are no part of a state, so what they hold waits on the stack. */
function hook_keeping_reals
	save	%eax
	fnstsw	%ax
	testw	$FPU_STACK_TOP, %ax
	unsave	%eax
	jz	hook
	.rept	3
	save	$0
	.endr
	fstpt	(%esp)
	call	hook_keeping_reals
	fldt	(%esp)
	addl	$12, %esp
	.cfi_adjust_cfa_offset -12
	ret
end	hook_keeping_reals

/* The turnstile command adds calls of these, which the compiler knows nothing of. Before an access
 * it pushes the address and the size. */
	.macro	unexpected name, kind, needs_buffers=0
	function \name
	pushfl
	.cfi_adjust_cfa_offset 4
	.if	\needs_buffers
	cmpb	$0, assembly_is_buffered
	je	1f
	.endif
	.if	\kind == HOOK_LOOP
	decl	loop_credit		/* a long loop over locals need not ask every time */
	jns	1f
	incl	loop_credit
	.endif
	.irp	register, eax, ecx, edx, ebx, esi, edi
	save	%\register
	.endr
	.if	\kind <= HOOK_VOLATILE_WRITE
	imull	$HOOK_SIZE_UNIT, 32(%esp), %ecx
	addl	$\kind, %ecx
	movl	36(%esp), %edx
	.else
	movl	$\kind, %ecx
	xorl	%edx, %edx
	.endif
	movl	28(%esp), %eax
	call	hook_keeping_reals
	.irp	register, edi, esi, ebx, edx, ecx, eax
	unsave	%\register
	.endr
1:	popfl
	.cfi_adjust_cfa_offset -4
	.if	\kind <= HOOK_VOLATILE_WRITE
	ret	$8
	.else
	ret
	.endif
end	\name
.endm

	unexpected __check_read, HOOK_READ
	unexpected __check_write, HOOK_WRITE
	unexpected __check_volatile_read, HOOK_VOLATILE_READ
	unexpected __check_volatile_write, HOOK_VOLATILE_WRITE

	unexpected __check_loop, HOOK_LOOP
	unexpected __check_assembly, HOOK_ASSEMBLY
	unexpected __check_fence, HOOK_ATOMIC, 1
	unexpected __check_store, HOOK_VOLATILE_WRITE, 1

/* Called after each of the program's calls, so that no later frame inherits what that one left. */
	function __check_return
	offset = 4
	.rept	48
	movl	$0, -offset(%esp)
	offset = offset + 4
	.endr
	xorl	%ecx, %ecx
	ret
	end	__check_return

	function disable
	movl	$HOOK_CALL, %ecx
	xorl	%edx, %edx
	movl	(%esp), %eax
	call	hook
	pushfl
	popl	%eax
	andl	$EFLAGS_INTERRUPTS, %eax
	cli
	ret
	end	disable

/* int32 checker_choice(int32 count): the checker tries each result from 0 to count - 1. */
	function checker_choice
	movl	$HOOK_CHOICE, %ecx
	movl	4(%esp), %edx
	movl	(%esp), %eax
	call	hook
	movl	latest_choice, %eax
	ret
	end	checker_choice

	.globl	__tsan_init, __tsan_func_exit
__tsan_init:
__tsan_func_exit:
	ret

	.bss
	.balign	16
	.space	16384
hook_stack_top:
