/* Odd and even rounds have their own gates, so a fast member cannot take a slow one's signal. */
#include "meeting.h"
#include <xinu.h>

static int members, arrived, parity;
static sid32 mutex, gates[2];

void meeting_init(int count)
{
	members = count;
	mutex = semcreate(1);
	gates[0] = semcreate(0);
	gates[1] = semcreate(0);
}

void meet(void)
{
	sid32 gate;

	wait(mutex);
	gate = gates[parity];
	if (++arrived == members) {
		arrived = 0;
		parity = !parity;
		for (int i = 0; i < members; i++)
			signal(gate);
	}
	signal(mutex);
	wait(gate);
}
