/* Where memory comes from, and the stacks of processes. */
#pragma once

#include <core/calling.h>
#include <memory.h>
#include <process.h>

/* Two unmapped pages lie below a stack. After an overflow the upper one can be lent out,
 * so that the kernel call in progress can finish. */
#define STACK_GUARD_SIZE (2 * PAGE_SIZE)

/* Adds a range of RAM, above all earlier ones, to the heap. */
void heap_add(uint32 start, uint32 end);

/* The work of getstk and freemem, for callers that have masked interrupts and know their lengths to
 * be multiples of 8 inside the heap. */
IN_REGISTERS char *take_highest(uint32 length);
IN_REGISTERS syscall give_back(uint32 start, uint32 length);

/* The total that heap_add has been given. */
extern uint32 heap_size;

/* Returns the highest word of a stack with room for size bytes and more, or (char *)SYSERR. */
IN_REGISTERS char *stack_allocate(uint32 size);
IN_REGISTERS void stack_release(char *top, uint32 size);

/* How much of the heap such a stack takes. */
uint32 stack_footprint(uint32 size);

/* The lowest address of the guard below it. */
uint32 stack_guard(const char *top, uint32 size);

/* What ctxsw leaves on the stack of a process that is not running, lowest address first. */
struct saved_context {
	uint32 edi, esi, ebp, unused_esp, ebx, edx, ecx, eax;
	uint32 eflags;
	void (*return_address)(void);
};

/* In entry.S: where ctxsw returns to when a process runs for the first time. */
void process_entry(void);
