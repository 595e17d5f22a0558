/* Where memory comes from, and the stacks of processes. */
#pragma once

#include <memory.h>
#include <process.h>

/* Two unmapped pages lie below each stack. After an overflow the upper one can be mapped, so that
 * the kernel call in progress can finish. */
#define STACK_GUARD_PAGES 2
#define STACK_GUARD_SIZE (STACK_GUARD_PAGES * PAGE_SIZE)

/* Adds a range of RAM, above all earlier ones, to the heap. */
void heap_add(uint32 start, uint32 end);

/* The total that heap_add has been given. */
extern uint32 heap_size;

/* Calls getstk for prstklen bytes plus a margin below them. Sets prstkbase and stack_margin. */
status allocate_stack(struct procent *entry);

/* Frees the stack and its margin. */
syscall release_stack(struct procent *entry);

/* How much of the heap the stack takes. */
uint32 stack_footprint(const struct procent *entry);

/* The lowest address of the guard below it. */
uint32 stack_guard(const struct procent *entry);

/* What ctxsw leaves on the stack of a process that is not running, lowest address first. */
struct saved_context {
	uint32 edi, esi, unused_ebp, unused_esp, ebx, edx, ecx, eax;
	uint32 eflags;
	uint32 ebp;
	void (*return_address)(void);
};

/* In entry.S: where ctxsw returns to when a process runs for the first time. */
void process_entry(void);
