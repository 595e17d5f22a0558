/* verdict: assertion
 * A random wake policy may pass over the process that has waited longest. */
#include <assert.h>
#include <semaphore_extras.h>
#include <xinu.h>

sid32 gate;
int32 woken;

void waiter(int32 number)
{
	wait(gate);
	woken = number;
}

process main(void)
{
	gate = semcreate(0);
	sempolicy(gate, WAKE_RANDOM);
	for (int32 i = 0; i < 3; i++)
		resume(create(waiter, 4096, 30, "waiter", 1, i));
	signal(gate);
	assert(woken == 0);
	signaln(gate, 2);
	return OK;
}
