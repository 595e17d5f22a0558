/* Another processor's first instructions. It wakes in real mode, at a page below 1 MiB. */
#include <x86/cpu.h>

#define TRAMPOLINE 0x8000
#define COPIED(label) (TRAMPOLINE + label - trampoline_start)

	.section .rodata
	.code16
	.globl	trampoline_start, trampoline_end
trampoline_start:
	cli
	xorw	%ax, %ax
	movw	%ax, %ds
	lgdtl	COPIED(table_pointer)
	movl	$CR0_PROTECTED, %eax
	movl	%eax, %cr0
	ljmpl	$CODE_SELECTOR, $processor_entry

	.balign	8
table:	.quad	0, 0x00cf9a000000ffff, 0x00cf92000000ffff /* flat code and data, as in descriptors.c */
table_pointer:
	.word	table_pointer - table - 1
	.long	COPIED(table)
trampoline_end:

	.text
	.code32
	.cfi_sections .debug_frame
	.type	processor_entry, @function
processor_entry:
	.cfi_startproc
	.cfi_undefined %eip
	movl	$DATA_SELECTOR, %eax
	.irp	segment, ds, es, ss
	movw	%ax, %\segment
	.endr
	movl	starting_stack, %esp
	call	processor_main
	ud2
	.cfi_endproc
	.size	processor_entry, . - processor_entry
