/* The way into the kernel and out again. The times themselves are not looked at. */
#include "calls.h"
#include <limits.h>
#include <x86/cpu.h>

static void keep_registers(int32 number)
{
	uint32 ebx = getpid(), ecx = 0xcccc, edx = 0xdddd, esi = 0x5151, edi = 0xd1d1;
	uint32 interrupts = read_eflags() & EFLAGS_INTERRUPTS;

	__asm__ volatile("int $128"
			 : "+a"(number), "+b"(ebx), "+c"(ecx), "+d"(edx), "+S"(esi), "+D"(edi));
	assert(ebx == (uint32)getpid());
	assert(ecx == 0xcccc);
	assert(edx == 0xdddd);
	assert(esi == 0x5151);
	assert(edi == 0xd1d1);
	assert((read_eflags() & EFLAGS_INTERRUPTS) == interrupts);
}

process main(void)
{
	static const int32 bad_numbers[] = { 0, 3, -1, 0x10000 + CALL_CPU_TIME };
	pid32 ended = create(yield, 4096, 30, "ended", 0);
	intmask mask;

	resume(ended);
	for (int32 number = CALL_CPU_TIME; number <= CALL_READY_TIME; number++) {
		assert(trap(number, getpid()) >= 0);
		assert(trap(number, NULLPROC) >= 0);
		assert(trap(number, -1) == SYSERR);
		assert(trap(number, NPROC) == SYSERR);
		assert(trap(number, INT_MIN) == SYSERR);
		assert(trap(number, 0x10000) == SYSERR);
		assert(trap(number, ended) == SYSERR);
	}
	for (int i = 0; i < 4; i++)
		assert(trap(bad_numbers[i], getpid()) == SYSERR);
	for (int32 number = 0; number <= CALL_READY_TIME; number++) {
		keep_registers(number);
		mask = disable();
		keep_registers(number);
		restore(mask);
	}
	return OK;
}
