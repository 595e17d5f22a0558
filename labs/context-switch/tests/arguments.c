/* Argument number n is 100 * n, so a wrong value shows where it came from. */
#include <assert.h>
#include <stdarg.h>
#include <xinu.h>

#define FOUR_FROM(n) 100 * (n), 100 * ((n) + 1), 100 * ((n) + 2), 100 * ((n) + 3)
#define SIXTEEN_FROM(n) FOUR_FROM(n), FOUR_FROM((n) + 4), FOUR_FROM((n) + 8), FOUR_FROM((n) + 12)

static int count, finished;

static void child(int first, ...)
{
	va_list rest;

	va_start(rest, first);
	for (int n = 1; n <= count; n++) {
		int argument = n == 1 ? first : va_arg(rest, int);

		if (argument != 100 * n)
			kprintf("argument %d of %d is %d\n", n, count, argument);
		assert(argument == 100 * n);
	}
	va_end(rest);
	assert(*(uint32 *)proctab[currpid].prstkbase == STACKMAGIC);
	finished++;
}

static void store(uint32 *place, uint32 value)
{
	*place = value;
}

process main(void)
{
	uint32 words[2] = { 0, 0 };
	pid32 first, second;

	for (count = 0; count <= 32; count++) {
		resume(create(child, 4096, 30, "child", count, SIXTEEN_FROM(1), SIXTEEN_FROM(17)));
		assert(finished == count + 1);
	}

	/* The arguments must last until the process starts, whatever is created meanwhile. */
	first = create(store, MINSTK, 30, "first", 2, &words[0], 0xfedcba98);
	second = create(store, MINSTK, 30, "second", 2, &words[1], 0x12345678);
	resume(first);
	resume(second);
	assert(words[0] == 0xfedcba98 && words[1] == 0x12345678);
	return OK;
}
