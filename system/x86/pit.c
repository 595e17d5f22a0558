/* The 8254 interval timer. */
#include <x86/cpu.h>
#include <x86/machine.h>

#define CHANNEL_0 0x40
#define COMMAND 0x43
#define LATCH_COUNT 0x00
#define RATE_GENERATOR 0x34 /* channel 0, low byte then high byte, mode 2 */
#define COUNTS_A_MILLISECOND 1193

static uint32 period;

void pit_start(int32 milliseconds)
{
	period = milliseconds * COUNTS_A_MILLISECOND;
	outb(COMMAND, RATE_GENERATOR);
	outb(CHANNEL_0, period & 0xff);
	outb(CHANNEL_0, period >> 8);
}

int32 pit_microseconds(void)
{
	uint32 left;

	outb(COMMAND, LATCH_COUNT);
	left = inb(CHANNEL_0);
	left |= inb(CHANNEL_0) << 8;
	return (int32)((period - left) * 1000 / COUNTS_A_MILLISECOND);
}
