/* main eats in each seat in turn, while a guest of high priority tries the other seats. */
#include "table.h"
#include <assert.h>
#include <xinu.h>

#define SEATS 5
#define NEIGHBOURS 1 /* whether the guest tries those beside main, or all the rest */

static volatile int guest_has_eaten;

static void guest(int seat)
{
	pick_up(seat);
	guest_has_eaten = TRUE;
	put_down(seat);
}

static void try_seats(int mine, int other)
{
	pid32 pid = create(guest, 4096, 30, "guest", 1, other);

	printf("main eats in seat %d, and the guest tries seat %d\n", mine, other);
	guest_has_eaten = FALSE;
	pick_up(mine);
	resume(pid);
	if (NEIGHBOURS)
		assert(!guest_has_eaten && proctab[pid].prstate == PR_WAIT);
	else
		assert(guest_has_eaten);
	put_down(mine);
	assert(guest_has_eaten);
}

process main(void)
{
	table_init(SEATS);
	for (int seat = 0; seat < SEATS; seat++) {
		for (int distance = 1; distance < SEATS; distance++) {
			if ((distance == 1 || distance == SEATS - 1) == NEIGHBOURS)
				try_seats(seat, (seat + distance) % SEATS);
		}
	}
	return OK;
}
