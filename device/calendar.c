/* The MC146818 real-time clock. */
#include <calendar.h>
#include <x86/mask.h>

#define INDEX_PORT 0x70
#define DATA_PORT 0x71
#define UPDATING 0x80 /* in STATUS_A */
#define BINARY 0x04   /* in STATUS_B */

enum {
	SECOND = 0,
	MINUTE = 2,
	HOUR = 4,
	DAY = 7,
	MONTH = 8,
	YEAR = 9,
	STATUS_A = 10,
	STATUS_B = 11
};

static byte read_register(byte index)
{
	outb(INDEX_PORT, index);
	return inb(DATA_PORT);
}

static int32 read_number(byte index)
{
	byte value = read_register(index);

	return read_register(STATUS_B) & BINARY ? value : value / 16 * 10 + value % 16;
}

struct calendar_time calendar_now(void)
{
	intmask mask = disable();
	struct calendar_time now;

	while (read_register(STATUS_A) & UPDATING)
		continue;
	now = (struct calendar_time){ 2000 + read_number(YEAR), read_number(MONTH),
				      read_number(DAY),		read_number(HOUR),
				      read_number(MINUTE),	read_number(SECOND) };
	restore(mask);
	return now;
}
