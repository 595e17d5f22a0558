/* The 8254 interval timer. */
#include <x86/cpu.h>
#include <x86/machine.h>

#define CHANNEL_0 0x40
#define COMMAND 0x43
#define RATE_GENERATOR 0x34 /* channel 0, low byte then high byte, mode 2 */
#define COUNTS_A_MILLISECOND 1193

void pit_start(void)
{
	outb(COMMAND, RATE_GENERATOR);
	outb(CHANNEL_0, COUNTS_A_MILLISECOND & 0xff);
	outb(CHANNEL_0, COUNTS_A_MILLISECOND >> 8);
}
