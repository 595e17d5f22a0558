#include "table.h"
#include <assert.h>
#include <xinu.h>

static int seats;
/* Add the variables that you need. */

void table_init(int count)
{
	seats = count;
}

void pick_up(int seat)
{
	panic("pick_up in table.c is not written yet");
}

void put_down(int seat)
{
	panic("put_down in table.c is not written yet");
}
