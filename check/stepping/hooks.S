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

/* Calls a function of check/memory on the checker's stack. It gets the caller's first two arguments
 * and the address of its eax. Every register is kept. This is no place for a preemption, and a token
 * does not count it. */
	.macro	call_quietly target
	movl	%esp, quiet_sp
	movl	$hook_stack_top, %esp
	pushfl
	pushl	%ecx
	pushl	%edx
	pushl	%ebx
	pushl	%eax
	movl	quiet_sp, %ebx
	leal	-12(%ebx), %eax		/* as if a struct hook ended with the return address */
	movl	%eax, hooked
	movl	%ebp, hook_frame_pointer
	pushl	%esp
	pushl	8(%ebx)
	pushl	4(%ebx)
	movb	hooks_are_on, %al
	movb	%al, were_hooks_on
	movb	$0, hooks_are_on
	call	check_stack_depth
	call	\target
	movb	were_hooks_on, %cl
	movb	%cl, hooks_are_on
	addl	$12, %esp
	.endm

	.macro	come_back
	popl	%ebx
	popl	%edx
	popl	%ecx
	popfl
	movl	quiet_sp, %esp
	.endm

/* A student's additions to the kernel may also run outside any step, where nothing is checked. */
	.macro	quiet name, target, popped=8
	function \name
	pushfl
	cmpb	$0, has_shadow
	je	1f
	cmpb	$0, hooks_are_on
	je	1f
	cmpl	$0, currpid
	je	1f
	popfl
	call_quietly \target
	popl	%eax
	come_back
	ret	$\popped
1:	popfl
	ret	$\popped
	end	\name
	.endm

	.irp	name, private_use, private_write, new_locals, end_of_frame, end_of_parameter, \
		no_result, returned_local
	quiet	__check_\name, check_\name
	.endr
	quiet	__ubsan_handle_out_of_bounds, check_bad_index, 0

	function on_checker_stack
	call_quietly *12(%ebx)
	addl	$4, %esp
	come_back
	ret
	end	on_checker_stack

/* void announce_write(uint32 address, uint32 size, uint32 code) */
	function announce_write
	movl	4(%esp), %edx
	imull	$HOOK_SIZE_UNIT, 8(%esp), %ecx
	addl	$HOOK_WRITE, %ecx
	movl	12(%esp), %eax
	jmp	hook
	end	announce_write

/* A return counts as a write of the locals that pointers can reach, so that the search tries it both
 * before and after another process's use of them. They lie from edx up to ecx. A process's own
 * function needs none, since its exit follows. */
	function __check_leaving
	cmpb	$0, has_shadow
	je	1f
	cmpl	$library_code_start, 4(%ebp)
	jb	1f
	subl	%edx, %ecx
	imull	$HOOK_SIZE_UNIT, %ecx
	addl	$HOOK_VOLATILE_WRITE, %ecx
	movl	(%esp), %eax
	jmp	hook
1:	ret
	end	__check_leaving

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
quiet_sp:
	.space	4
were_hooks_on:
	.space	1
	.balign	16
	.space	16384
hook_stack_top:
