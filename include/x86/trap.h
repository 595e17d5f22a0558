/* Exceptions and interrupts, as the processor sees them. */
#pragma once

#define TRAP_DIVIDE 0
#define TRAP_SINGLE_STEP 1
#define TRAP_NMI 2
#define TRAP_INVALID_OPCODE 6
#define TRAP_NO_FPU 7
#define TRAP_DOUBLE_FAULT 8
#define TRAP_PROTECTION 13
#define TRAP_PAGE_FAULT 14
#define TRAP_FIRST_IRQ 32

/* The kernel's own vectors are the highest, so that the usual ones are free for set_evec. */
#define TRAP_FIRST_RESERVED 252
#define TRAP_COMPLAINT 252 /* raised by fault() and panic() */
#define TRAP_LOCAL_TIMER 253
#define TRAP_RESCHEDULE 254
#define TRAP_SPURIOUS 255
#define TRAP_COUNT 256

/* One bit for each vector for which the processor pushes an error code. */
#define PUSHES_ERROR 0x60227d00

#define TRAP_STUB_SIZE 16
#define FAULT_STACK_SIZE 16384

#ifndef __ASSEMBLER__
#include <kernel.h>

/* The interrupted registers, lowest address first. esp is filled in for exceptions only. */
struct trap_frame {
	uint32 edi, esi, ebp, esp, ebx, edx, ecx, eax;
	uint32 vector, error;
	uint32 eip, cs, eflags;
};

#define PAGE_FAULT_ON_WRITE 2 /* a bit of error */

typedef void trap_handler(struct trap_frame *frame);

/* Called with interrupts masked. A page fault's or double fault's handler is on the fault stack
 * already, and can go back only through trap_resume(). */
extern trap_handler *trap_handlers[TRAP_COUNT];

void descriptors_init(void);

/* From now on, that trap arrives on the stack that is in use, and not on the fault stack. */
void trap_use_current_stack(uint32 vector);

static inline bool8 trap_has_error_code(uint32 vector)
{
	return vector < TRAP_FIRST_IRQ && PUSHES_ERROR >> vector & 1;
}

/* Jumps to an assembly handler, with the registers and the stack as the processor left them. */
void trap_forward(struct trap_frame *frame, uint32 handler, uint32 has_error_code)
	__attribute__((noreturn));

/* Moves to the fault stack and never returns, because the present stack may be full. */
void run_on_fault_stack(trap_handler *handler, struct trap_frame *frame) __attribute__((noreturn));
void trap_resume(const struct trap_frame *frame) __attribute__((noreturn));

/* Whether the code that trapped was running on the fault stack. */
bool8 came_from_fault_stack(const struct trap_frame *frame);

/* A task switch loads the page directory from the task's own record. */
void tasks_use_page_directory(uint32 address);
#endif
