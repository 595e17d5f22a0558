/* The local APIC: the interrupt controller and timer inside each processor. */
#include <x86/machine.h>
#include <x86/own_paging.h>
#include <x86/trap.h>

enum apic_register {
	END_OF_INTERRUPT = 0x0b0,
	SPURIOUS_VECTOR = 0x0f0,
	COMMAND = 0x300,
	DESTINATION = 0x310,
	TIMER_VECTOR = 0x320,
	LINE_0 = 0x350,
	LINE_1 = 0x360,
	TIMER_COUNT = 0x380,
	TIMER_DIVISOR = 0x3e0,
};

#define APIC_ENABLED 0x100
#define FROM_PIC 0x700
#define AS_NMI 0x400
#define PERIODIC 0x20000
#define DIVIDE_BY_ONE 0xb

static void set(enum apic_register offset, uint32 value)
{
	if (MEMORY_PROTECTION)
		*(volatile uint32 *)(APIC_ADDRESS + offset) = value;
	else
		write_physical(APIC_ADDRESS + offset,
			       value); /* a student's tables may not map it */
}

static void ignore(struct trap_frame *frame)
{
}

void apic_init(void)
{
	trap_handlers[TRAP_SPURIOUS] = ignore;
	set(SPURIOUS_VECTOR, APIC_ENABLED | TRAP_SPURIOUS);
	set(TIMER_DIVISOR, DIVIDE_BY_ONE);
	set(TIMER_VECTOR, TRAP_LOCAL_TIMER);
}

void apic_take_devices(void)
{
	set(LINE_0, FROM_PIC);
	set(LINE_1, AS_NMI);
}

void apic_set_timer(uint32 nanoseconds)
{
	set(TIMER_COUNT, nanoseconds);
}

void apic_start_ticking(uint32 nanoseconds)
{
	set(TIMER_VECTOR, PERIODIC | TRAP_LOCAL_TIMER);
	apic_set_timer(nanoseconds);
}

void apic_send(byte apic_id, uint32 command)
{
	set(DESTINATION, apic_id << 24);
	set(COMMAND, command);
}

void apic_acknowledge(void)
{
	set(END_OF_INTERRUPT, 0);
}
