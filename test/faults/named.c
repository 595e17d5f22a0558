/* status: 3
 * says: (table.forks[1]); (plain); (gate); suspended: it was created; waits for a message; named.c:19
 * Semaphores go by their variables' names, and not by that of an int that holds the same number.
 */
#include <xinu.h>

int32 decoy, plain;
struct {
	char tag;
	sid32 forks[2];
} table;

static void one(void) { wait(table.forks[1]); }
static void two(void) { wait(plain); }
static void three(void) { static sid32 gate; wait(gate = semcreate(0)); }

static void listener(void)
{
	receive();
}

process main(void)
{
	table.forks[1] = semcreate(0);
	decoy = plain = semcreate(0);
	resume(create(one, 1024, 20, "one", 0));
	resume(create(two, 1024, 20, "two", 0));
	resume(create(three, 1024, 20, "three", 0));
	resume(create(listener, 1024, 20, "listener", 0));
	create(one, 1024, 20, "forgotten", 0);
	return OK;
}
