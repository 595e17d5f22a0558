/* The high-precision event timer, used as a clock that needs no interrupts. */
#include <x86/machine.h>

enum hpet_register {
	FEMTOSECONDS_A_COUNT = 0x004,
	CONFIGURATION = 0x010,
	COUNT_LOW = 0x0f0,
};

#define COUNTING 1

static uint32 counts_a_millisecond, counted, milliseconds;

static volatile uint32 *hpet(enum hpet_register offset)
{
	return (volatile uint32 *)(HPET_ADDRESS + offset);
}

void hpet_start(void)
{
	counts_a_millisecond = 1000000000000 / *hpet(FEMTOSECONDS_A_COUNT);
	*hpet(CONFIGURATION) |= COUNTING;
	counted = *hpet(COUNT_LOW);
}

uint32 hpet_milliseconds(void)
{
	uint32 passed = (*hpet(COUNT_LOW) - counted) / counts_a_millisecond;

	counted += passed * counts_a_millisecond;
	return milliseconds += passed;
}
