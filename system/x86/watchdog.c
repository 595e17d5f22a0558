/* The last timer of the high-precision event timer, which writes a message to the local APIC.
 * QEMU's can do that only with -global hpet.msi=on. */
#include <x86/machine.h>
#include <x86/watchdog.h>

#define PERIOD 0x004
#define SETTINGS 0x140
#define COMPARATOR 0x148
#define MESSAGE 0x150
#define MESSAGE_ADDRESS 0x154

#define INTERRUPT_ENABLED (1 << 2)
#define SENDS_MESSAGE (1 << 14)
#define NON_MASKABLE 0x400

static void write_register(uint32 offset, uint32 value)
{
	*(volatile uint32 *)(HPET_ADDRESS + offset) = value;
}

void watchdog_start(uint32 milliseconds)
{
	uint32 femtoseconds_a_count = *(volatile uint32 *)(HPET_ADDRESS + PERIOD);
	uint64 deadline = milliseconds * (1000000000000 / femtoseconds_a_count);

	write_register(MESSAGE, NON_MASKABLE);
	write_register(MESSAGE_ADDRESS, APIC_ADDRESS);
	write_register(COMPARATOR, (uint32)deadline);
	write_register(COMPARATOR + 4, deadline >> 32);
	write_register(SETTINGS, INTERRUPT_ENABLED | SENDS_MESSAGE);
	hpet_start();
}
