/* Everyone passes the door in the order of arrival. A writer holds it until the room is empty. */
#include "access.h"
#include <xinu.h>

static sid32 door, room, mutex;
static int readers;

void access_init(void)
{
	door = semcreate(1);
	room = semcreate(1);
	mutex = semcreate(1);
}

void begin_read(void)
{
	wait(door);
	wait(mutex);
	if (++readers == 1)
		wait(room);
	signal(mutex);
	signal(door);
}

void end_read(void)
{
	wait(mutex);
	if (--readers == 0)
		signal(room);
	signal(mutex);
}

void begin_write(void)
{
	wait(door);
	wait(room);
	signal(door);
}

void end_write(void)
{
	signal(room);
}
