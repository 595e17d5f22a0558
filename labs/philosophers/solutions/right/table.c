/* Everyone takes the fork with the lower number first, so no cycle of waits can form. */
#include "table.h"
#include <xinu.h>

static int seats;
static sid32 forks[MOST_SEATS];

void table_init(int count)
{
	seats = count;
	for (int i = 0; i < seats; i++)
		forks[i] = semcreate(1);
}

void pick_up(int seat)
{
	int left = seat, right = (seat + 1) % seats;

	wait(forks[left < right ? left : right]);
	wait(forks[left < right ? right : left]);
}

void put_down(int seat)
{
	signal(forks[seat]);
	signal(forks[(seat + 1) % seats]);
}
