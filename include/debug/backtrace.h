/* Walking a stack from callee to caller. */
#pragma once

#include <kernel.h>
#include <stdbool.h>
#include <x86/trap.h>

/* DWARF's numbers for the registers that matter. */
enum {
	REGISTER_EBX = 3,
	REGISTER_ESP,
	REGISTER_EBP,
	REGISTER_ESI,
	REGISTER_EDI,
	REGISTER_EIP,
	REGISTER_COUNT
};

struct call_frame {
	uint32 registers[REGISTER_COUNT];
	bool interrupted; /* eip is the instruction itself, not a return address */
};

struct call_frame frame_of_trap(const struct trap_frame *trap);

/* It is inline so that the frame is still on the stack when the caller unwinds it. */
static inline __attribute__((always_inline)) struct call_frame current_frame(void)
{
	struct call_frame frame = { .interrupted = true };

	__asm__ volatile("1: movl $1b, %0; movl %%esp, %1; movl %%ebp, %2"
			 : "=m"(frame.registers[REGISTER_EIP]), "=m"(frame.registers[REGISTER_ESP]),
			   "=m"(frame.registers[REGISTER_EBP]));
	return frame;
}

/* For a process that is not running. */
struct call_frame frame_of_process(pid32 pid);

/* An address inside the instruction that the frame is at. */
uint32 frame_address(const struct call_frame *frame);

/* Moves to the caller. False at the outermost call, or where the stack makes no sense. */
bool unwind(struct call_frame *frame);

/* The innermost place that is in a program, or else in the shell or a demo; 0 if there is none. */
uint32 program_site(struct call_frame frame);

/* program_site for the running process. */
uint32 calling_site(void);

/* Prints one line for each place. A place that repeats is printed once, with a count. */
void print_backtrace(struct call_frame frame);

/* Prints "file.c:12". */
void print_site(uint32 address);
