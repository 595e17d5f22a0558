/* A correct program that looks at its stack as plain memory. */
#include <assert.h>
#include <xinu.h>

static uint32 words_that_look_used(void)
{
	uint32 *top = (uint32 *)proctab[getpid()].prstkbase, unset[4], count = 0;

	for (uint32 *word = unset - 16; word < top; word++)
		count += *word != 0;
	return count;
}

static void *caller(void)
{
	return ((void **)__builtin_frame_address(0))[1];
}

process main(void)
{
	assert(*(uint32 *)proctab[getpid()].prstkbase == STACKMAGIC);
	assert(words_that_look_used() > 0 && caller() != NULL);
	return OK;
}
