#include "meeting.h"
#include <assert.h>
#include <xinu.h>

static int members;
/* Add the variables that you need. */

void meeting_init(int count)
{
	members = count;
}

void meet(void)
{
	panic("meet in meeting.c is not written yet");
}
