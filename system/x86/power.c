/* Turning the machine off. */
#include <x86/cpu.h>
#include <x86/machine.h>

#define DEBUG_EXIT_PORT 0xf4
#define ACPI_CONTROL_PORT 0x604 /* where QEMU's firmware puts it */
#define ACPI_SLEEP 0x2000

/* A read of this port takes about a microsecond, and needs no clock. */
#define DELAY_PORT 0x80
#define POWER_OFF_MICROSECONDS 3000000

/* In boot/halt.S. */
void halt_with_message(const char *line) __attribute__((noreturn));

void power_off(int32 exit_status)
{
	__asm__ volatile("cli");
	/* QEMU exits with status 2 * value + 1. We add one, because status 1 means an error in
	 * QEMU. */
	outb(DEBUG_EXIT_PORT, exit_status + 1);
	/* A newer QEMU keeps running for a moment. Its exit device reads as 0, and a port with no
	 * device reads as 0xff. */
	while (inb(DEBUG_EXIT_PORT) == 0)
		__asm__ volatile("hlt");

	outw(ACPI_CONTROL_PORT, ACPI_SLEEP);
	for (int32 i = 0; i < POWER_OFF_MICROSECONDS; i++)
		inb(DELAY_PORT);
	halt_with_message("Turnstile has halted, but it cannot turn this machine off.\r\n");
}
