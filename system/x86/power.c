/* Turning the machine off. */
#include <x86/cpu.h>
#include <x86/machine.h>

#define DEBUG_EXIT_PORT 0xf4
#define ACPI_CONTROL_PORT 0x604 /* where QEMU's firmware puts it */
#define ACPI_SLEEP 0x2000

void power_off(int32 exit_status)
{
	/* QEMU exits with 2 * value + 1. Adding one keeps clear of the 1 of its own errors. */
	outb(DEBUG_EXIT_PORT, exit_status + 1);
	outw(ACPI_CONTROL_PORT, ACPI_SLEEP);
	for (;;)
		__asm__ volatile("cli; hlt");
}
