/* fault(), report_damage() and panic(). Each notes what is wrong, and then traps. The report is
 * then written like that of any exception: the registers are saved, and the stack is known to have
 * room. */
#include <fault.h>
#include <stdio.h>
#include <x86/mask.h>
#include <x86/trap.h>

struct complaint complaint;

static inline void raise_complaint(void)
{
	__asm__ volatile("int %0; nop" : : "i"(TRAP_COMPLAINT) : "memory");
}

void fault_also_at(const void *return_address)
{
	complaint.also_at = return_address;
}

void fault(const char *what, const char *advice, const char *detail, ...)
{
	va_list args;

	disable();
	complaint.what = what;
	complaint.advice = advice;
	va_start(args, detail);
	vsnprintf(complaint.detail, sizeof complaint.detail, detail, args);
	va_end(args);
	raise_complaint();
	__builtin_unreachable();
}

void report_damage(const char *what, const char *advice, const char *detail, ...)
{
	intmask mask = disable();
	va_list args;

	complaint = (struct complaint){ what, advice, .remedy = CARRY_ON };
	va_start(args, detail);
	vsnprintf(complaint.detail, sizeof complaint.detail, detail, args);
	va_end(args);
	raise_complaint();
	complaint.remedy = KILL_PROCESS;
	restore(mask);
}

void panic(const char *message)
{
	disable();
	complaint = (struct complaint){ .what = "panic", .advice = "", .remedy = STOP_KERNEL };
	snprintf(complaint.detail, sizeof complaint.detail, "cannot go on: %s", message);
	raise_complaint();
	__builtin_unreachable();
}
