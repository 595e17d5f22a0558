/* Works out from a trap what the mistake was, and what advice to give. */
#include <boot.h>
#include <debug/backtrace.h>
#include <debug/explain.h>
#include <fault.h>
#include <inspect.h>
#include <process.h>
#include <queue.h>
#include <stdio.h>
#include <x86/own_paging.h>

#define NULL_REACH 0x10000 /* how far a field or an index may lead from a null pointer */
#define IRET_OPCODE 0xcf

static bool is_explained; /* whether complaint already describes the trap that is being handled */

#define COMPLAIN(kind, hint, ...) \
	do { \
		complaint = (struct complaint){ .what = (kind), .advice = (hint) }; \
		snprintf(complaint.detail, sizeof complaint.detail, __VA_ARGS__); \
	} while (0)

static bool was_called(const struct trap_frame *trap)
{
	struct call_frame frame = frame_of_trap(trap);

	return unwind(&frame);
}

static const char *attempted_access(const struct trap_frame *trap)
{
	if (read_cr2() == trap->eip)
		return "call";
	return trap->error & PAGE_FAULT_ON_WRITE ? "write to" : "read from";
}

static void explain_page_fault(const struct trap_frame *trap)
{
	uint32 address = read_cr2();
	const uint32 *below_stack = (const uint32 *)trap->esp - 1;
	const char *access = attempted_access(trap);

	/* A return leaves the address just below the stack pointer, and a call does not. */
	if (address == trap->eip && is_readable(below_stack) && *below_stack == address &&
	    !was_called(trap))
		COMPLAIN("bad address", "Look for a local array that was written past its end.",
			 "tried to return to address %#x: its stack is overwritten", address);
	else if (address < NULL_REACH)
		COMPLAIN("null pointer", "Set the pointer before it is used, or test it for NULL.",
			 "tried to %s address %#x", access, address);
	else if (has_own_paging())
		COMPLAIN("page fault", "Map the page, or give set_evec a handler for vector 14.",
			 "tried to %s address %#x, which your page tables %s", access, address,
			 is_readable((void *)address) ? "make read-only" : "do not map");
	else if (is_readable((void *)address))
		COMPLAIN(
			"read-only memory",
			"Code, string literals and const data cannot change; use an array instead.",
			"tried to write to address %#x", address);
	else if (address >= (uint32)data_start && address < image_end())
		COMPLAIN("bad address", "Look for an index out of range.",
			 "tried to %s address %#x, just outside the global variables", access,
			 address);
	else if (address >= -(uint32)NULL_REACH)
		COMPLAIN("bad address",
			 "That is about (char *)SYSERR: test what getmem or getbuf returned.",
			 "tried to %s address %#x", access, address);
	else
		COMPLAIN("bad address",
			 "Look for a pointer that was never set, or an index out of range.",
			 "tried to %s address %#x, where there is no memory", access, address);
}

static void explain_double_fault(const struct trap_frame *trap)
{
	/* The processor pushes a trap's frame just below the stack pointer. */
	if (trap->esp - read_cr2() <= sizeof *trap)
		COMPLAIN("double fault",
			 "A trap's frame goes on the stack, so every stack must always be mapped.",
			 "has its stack at address %#x, which is not mapped or is read-only",
			 trap->esp);
	else
		COMPLAIN("double fault",
			 "Look for a stack, a handler or a descriptor table that is not mapped.",
			 "caused an exception, and the processor could not start its handler");
	complaint.remedy = STOP_KERNEL;
}

static bool is_at_iret(const struct trap_frame *trap)
{
	return is_readable((void *)trap->eip) && *(const byte *)trap->eip == IRET_OPCODE;
}

static void explain_bad_iret(void)
{
	COMPLAIN("bad iret",
		 "A handler must pop all that it has pushed. For a page fault it must also remove "
		 "the error code, with addl $4, %esp.",
		 "ran an iret, but the top of the stack was not an interrupt's frame");
}

void explain_trap(const struct trap_frame *trap, pid32 overflowed)
{
	if (trap->vector == TRAP_COMPLAINT || is_explained) {
		is_explained = false;
		return;
	}
	if (overflowed != EMPTY)
		COMPLAIN("stack overflow",
			 speaks_of_threads
				 ? "Use malloc for large arrays, bound the recursion, or call "
				   "pthread_attr_setstacksize."
				 : "Give create() a larger stack, or bound the recursion.",
			 "used up its %u-byte stack", proctab[overflowed].prstklen);
	else if (trap->vector == TRAP_PAGE_FAULT)
		explain_page_fault(trap);
	else if (trap->vector == TRAP_DIVIDE)
		COMPLAIN("divide by zero", "Test the divisor first.",
			 "divided by zero (or the most negative number by -1)");
	else if (trap->vector == TRAP_INVALID_OPCODE)
		COMPLAIN("invalid instruction",
			 "Look for a bad function pointer, or an overrun array on the stack.",
			 "tried to execute something that is not an instruction");
	else if (trap->vector == TRAP_DOUBLE_FAULT)
		explain_double_fault(trap);
	else if (trap->vector == TRAP_PROTECTION && is_at_iret(trap))
		explain_bad_iret();
	else if (trap->vector == TRAP_PROTECTION)
		COMPLAIN("bad address", "Look for a bad pointer or segment selector.",
			 "broke the processor's protection rules");
	else
		COMPLAIN("unexpected trap", "Give set_evec a handler for that vector.",
			 "raised trap %u", trap->vector);
}

void explain_repeated_fault(const struct trap_frame *trap, uint32 times)
{
	if (trap->vector == TRAP_PAGE_FAULT)
		COMPLAIN("endless page fault",
			 "Your handler must map the page that cr2 names, or kill the process.",
			 "tried %u times to %s address %#x, and the page fault came back each time",
			 times, attempted_access(trap), read_cr2());
	else
		COMPLAIN("endless exception",
			 "iret repeats the instruction. Your handler must remove the cause, change "
			 "the saved eip, or kill the process.",
			 "raised exception %u at the same instruction %u times", trap->vector,
			 times);
	is_explained = true;
}

void explain_faulting_handler(const struct trap_frame *trap, uint32 first_eip)
{
	is_explained = true;
	/* Looking up the false selector that it has popped can itself cause a page fault. */
	if (is_at_iret(trap)) {
		explain_bad_iret();
		return;
	}
	if (trap->vector == TRAP_PAGE_FAULT)
		COMPLAIN("fault in a handler",
			 "A page-fault handler may use only mapped memory, and must end in iret.",
			 "tried to %s address %#x inside your handler, which was called for",
			 attempted_access(trap), read_cr2());
	else
		COMPLAIN("fault in a handler", "The handler is calling itself without end.",
			 "raised exception %u inside your handler, which was called for",
			 trap->vector);
	complaint.also_at = (const char *)first_eip + 1;
}

/* The first page of the kernel that the student's tables map wrongly, or 0 if there is none. */
static uint32 first_unmapped_kernel_page(void)
{
	for (uint32 page = (uint32)image_start; page < image_end(); page += PAGE_SIZE) {
		bool is_written = page >= (uint32)data_start && page < (uint32)kernel_data_end &&
				  read_cr0() & CR0_WRITE_PROTECT;
		/* Unmapping the program's data, or the guard pages around it, harms no report. */
		bool is_needed = page < (uint32)kernel_data_end || page > (uint32)data_end;
		uint32 entry = look_up_page(page);

		if (is_needed && entry != page + PAGE_WRITABLE &&
		    (is_written || entry != page + PAGE_READ_ONLY))
			return page;
	}
	return 0;
}

struct trap_frame *leave_broken_page_tables(struct trap_frame *trap)
{
	static struct trap_frame copy; /* since the original may be at a virtual address */
	uint32 page = 0;

	if (!has_own_paging())
		return trap;
	/* After a double fault the processor no longer says which tables were in use. */
	if (trap->vector != TRAP_DOUBLE_FAULT && (page = first_unmapped_kernel_page()) == 0)
		return trap;
	copy = *trap;
	turn_paging_off();
	if (page != 0)
		COMPLAIN(
			"unmapped kernel", "Map each page of the kernel to the same address.",
			"ran under page tables that do not map address %#x, which is in the kernel "
			"(%#x to %#x)",
			page, (uint32)image_start, image_end());
	else
		explain_double_fault(&copy);
	complaint.remedy = STOP_KERNEL;
	is_explained = true;
	return &copy;
}
