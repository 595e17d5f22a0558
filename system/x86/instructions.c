/* Single instructions, as functions that a program can call. */
#define PORT_LINKAGE
#include <x86/cpu.h>

void pause(void)
{
	__asm__ volatile("pushfl; sti; hlt; popfl" : : : "memory");
}
