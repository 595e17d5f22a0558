#include "access.h"
#include <assert.h>
#include <xinu.h>

/* Add the variables that you need. */

void access_init(void)
{
}

void begin_read(void)
{
	panic("begin_read in access.c is not written yet");
}

void end_read(void)
{
	panic("end_read in access.c is not written yet");
}

void begin_write(void)
{
	panic("begin_write in access.c is not written yet");
}

void end_write(void)
{
	panic("end_write in access.c is not written yet");
}
