/* The Multiboot header, and the first instructions.
 *
 * The header tells the loader to copy the whole file, not only the segments that ELF
 * marks for loading. That is how the kernel comes to have its own symbols and line numbers.
 */
#include "offsets.h"

#define MULTIBOOT_MAGIC 0x1badb002
#define WANT_MEMORY_MAP (1 << 1)
#define HAVE_ADDRESSES (1 << 16)
#define FLAGS (WANT_MEMORY_MAP | HAVE_ADDRESSES)

	.section .multiboot, "a"
	.balign	4
header:	.long	MULTIBOOT_MAGIC, FLAGS, -(MULTIBOOT_MAGIC + FLAGS)
	.long	header, image_start
	.long	0			/* load up to the end of the file */
	.long	0			/* no separate bss */
	.long	boot_entry

	.text
	.cfi_sections .debug_frame
	.globl	boot_entry
	.type	boot_entry, @function
boot_entry:
	.cfi_startproc
	.cfi_undefined %eip
	movl	$boot_stack + BOOT_STACK_BYTES, %esp
	cld
	pushl	%ebx			/* the loader's information */
	pushl	%eax			/* and its magic number */
	call	start_kernel
	ud2
	.cfi_endproc
	.size	boot_entry, . - boot_entry

	.bss
	.balign	16
	.globl	boot_stack
boot_stack:
	.space	BOOT_STACK_BYTES
