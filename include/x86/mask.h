/* disable() and restore(), inline for the kernel. Programs call the copies in mask.c.
 * Several processors have their own, in kernel_lock.c, and the checker its own disable(). */
#pragma once

#include <switches.h>
#include <x86/cpu.h>

#ifndef MASK_LINKAGE
#define MASK_LINKAGE extern inline __attribute__((gnu_inline, always_inline))
#endif

MASK_LINKAGE intmask disable_this_cpu(void)
{
	intmask mask;

	__asm__ volatile("pushfl; popl %0; cli" : "=r"(mask) : : "memory");
	return mask;
}

MASK_LINKAGE void restore_this_cpu(intmask mask)
{
	__asm__ volatile("pushl %0; popfl" : : "g"(mask) : "memory", "cc");
}

#if !MULTIPROCESSOR && !CHECKING
MASK_LINKAGE intmask disable(void)
{
	return disable_this_cpu();
}
#endif

/* In a student's own file, the checker would take this for unknown assembly. */
#if !MULTIPROCESSOR && !defined(__ASSEMBLY_IS_HOOKED)
MASK_LINKAGE void restore(intmask mask)
{
	restore_this_cpu(mask);
}
#endif
