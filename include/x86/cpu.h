/* Instructions that C cannot express. */
#pragma once

#define EFLAGS_ALWAYS 0x002
#define EFLAGS_SINGLE_STEP 0x100
#define EFLAGS_INTERRUPTS 0x200

#define CR0_PROTECTED 0x00000001
#define CR0_NO_FPU 0x00000004
#define CR0_FPU_ERRORS_TRAP 0x00000020
#define CR0_WRITE_PROTECT 0x00010000
#define CR0_PAGING 0x80000000

#define CODE_SELECTOR 0x08
#define DATA_SELECTOR 0x10

#ifndef __ASSEMBLER__
#include <kernel.h>

/* Inline for the kernel. Programs call the copies in instructions.c. */
#ifndef PORT_LINKAGE
#define PORT_LINKAGE extern inline __attribute__((gnu_inline))
#endif

PORT_LINKAGE int32 inb(int32 port)
{
	byte value;

	__asm__ volatile("inb %w1, %0" : "=a"(value) : "Nd"(port));
	return value;
}

PORT_LINKAGE void outb(int32 port, int32 value)
{
	__asm__ volatile("outb %0, %w1" : : "a"((byte)value), "Nd"(port));
}

PORT_LINKAGE int32 inw(int32 port)
{
	uint16 value;

	__asm__ volatile("inw %w1, %0" : "=a"(value) : "Nd"(port));
	return value;
}

PORT_LINKAGE void outw(int32 port, int32 value)
{
	__asm__ volatile("outw %0, %w1" : : "a"((uint16)value), "Nd"(port));
}

PORT_LINKAGE int32 inl(int32 port)
{
	uint32 value;

	__asm__ volatile("inl %w1, %0" : "=a"(value) : "Nd"(port));
	return (int32)value;
}

PORT_LINKAGE void outl(int32 port, int32 value)
{
	__asm__ volatile("outl %0, %w1" : : "a"((uint32)value), "Nd"(port));
}

static inline uint64 read_timestamp(void)
{
	uint64 value;

	__asm__ volatile("rdtsc" : "=A"(value));
	return value;
}

static inline uint32 read_eflags(void)
{
	uint32 value;

	__asm__ volatile("pushfl; popl %0" : "=r"(value));
	return value;
}

static inline uint32 read_cr0(void)
{
	uint32 value;

	__asm__ volatile("movl %%cr0, %0" : "=r"(value));
	return value;
}

static inline void write_cr0(uint32 value)
{
	__asm__ volatile("movl %0, %%cr0" : : "r"(value) : "memory");
}

/* The address that caused the latest page fault. */
static inline uint32 read_cr2(void)
{
	uint32 value;

	__asm__ volatile("movl %%cr2, %0" : "=r"(value));
	return value;
}

/* For a loop that waits for another processor. */
static inline void pause_briefly(void)
{
	__asm__ volatile("pause" : : : "memory");
}

/* Call with interrupts masked. sti takes effect one instruction late, so none is missed. */
static inline void halt_until_interrupt(void)
{
	__asm__ volatile("sti; hlt; cli" : : : "memory");
}
#endif
