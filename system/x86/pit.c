/* The 8254 interval timer. */
#include <delay.h>
#include <x86/machine.h>
#include <x86/mask.h>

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
	intmask mask = disable(); /* the two bytes must be read together */
	uint32 left;

	outb(COMMAND, LATCH_COUNT);
	left = inb(CHANNEL_0);
	left |= inb(CHANNEL_0) << 8;
	restore(mask);
	return (int32)((period - left) * 1000 / COUNTS_A_MILLISECOND);
}

/* Adds up how far the counter moves, so it needs no interrupt. */
void __spin_microseconds(uint32 microseconds)
{
	int32 length = (int32)(period * 1000 / COUNTS_A_MILLISECOND), before = pit_microseconds();

	/* The counter's millisecond is a little shorter than a real one. */
	for (uint64 passed = 0; passed <= microseconds + microseconds / 1000ULL;) {
		int32 now = pit_microseconds();

		passed += now >= before ? now - before : now + length - before;
		before = now;
	}
}
