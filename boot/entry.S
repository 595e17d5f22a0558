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

#define EFLAGS_HAS_CPUID (1 << 21)
#define CPUID_FEATURES 1
#define HAS_FPU (1 << 0)
#define HAS_RDTSC (1 << 4)
#define HAS_CMPXCHG8B (1 << 8)
#define HAS_CMOV (1 << 15)
#define I686_FEATURES (HAS_FPU | HAS_RDTSC | HAS_CMPXCHG8B | HAS_CMOV)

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

	/* The C code uses i686 instructions. A processor has cpuid if this flag can be changed. */
	pushfl
	movl	(%esp), %ecx
	xorl	$EFLAGS_HAS_CPUID, (%esp)
	popfl
	pushfl
	popl	%edx
	cmpl	%ecx, %edx
	je	too_old
	pushal
	movl	$CPUID_FEATURES, %eax
	cpuid
	notl	%edx
	testl	$I686_FEATURES, %edx
	popal
	jnz	too_old

	pushl	%ebx			/* the loader's information */
	pushl	%eax			/* and its magic number */
	call	start_kernel
	ud2
too_old:
	pushl	$too_old_message
	call	halt_with_message
	.cfi_endproc
	.size	boot_entry, . - boot_entry

	.section .rodata
too_old_message:
	.asciz	"Turnstile has halted: this processor lacks the i686 instructions.\r\n"

	.bss
	.balign	16
	.globl	boot_stack
boot_stack:
	.space	BOOT_STACK_BYTES
