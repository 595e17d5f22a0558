/* disable() and restore(), inline for the kernel. Programs call the copies in mask.c. */
#pragma once

#include <switches.h>
#include <x86/cpu.h>

#ifndef MASK_LINKAGE
#define MASK_LINKAGE extern inline __attribute__((gnu_inline))
#endif

/* The checker has a disable() of its own, which is its chance to preempt a kernel call. */
#if !CHECKING
MASK_LINKAGE intmask disable(void)
{
	intmask mask;

	__asm__ volatile("pushfl; popl %0; cli" : "=r"(mask) : : "memory");
	return mask;
}

#endif

MASK_LINKAGE void restore(intmask mask)
{
	__asm__ volatile("pushl %0; popfl" : : "r"(mask) : "memory", "cc");
}
