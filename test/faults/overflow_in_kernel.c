/* status: 1
 * says: stack overflow; all 96 died cleanly
 * The stack runs out at every depth of a run of kernel calls, and of the clock's handler.
 */
#include <inspect.h>
#include <xinu.h>

static sid32 sem;
static int32 port;

static void helper(void)
{
	for (;;)
		wait(sem);
}

static void descend(int32 kind)
{
	if (kind == 0) {
		signal(sem);
		ptsend(port, 1);
		ptreset(port, NULL);
	} else if (kind == 1) {
		sleepms(1);
	} else if (kind == 2) {
		disable();
		signaln(sem, 2);
	} else {
		for (uint32 start = ctr1000; start == ctr1000;)
			continue;
	}
	descend(kind);
}

static void culprit(int32 padding, int32 kind)
{
	uint32 bottom = ((uint32)proctab[currpid].prstkbase - 400 - 2048) & ~4095;
	volatile char most[(uint32)&bottom - bottom - 400 - padding];

	most[0] = 0;
	(void)most;
	descend(kind);
}

process main(void)
{
	pid32 other;
	uint32 memory;
	int32 died = 0;

	sem = semcreate(0);
	resume(other = create(helper, 1024, 40, "helper", 0));
	memory = memlist.mlength;
	for (int32 i = 0; i < 96; i++) {
		pid32 pid = create(culprit, 400, 30, "culprit", 2, i / 4 * 4, i % 4);

		port = ptcreate(1);
		resume(pid);
		died += receive() == pid;
		ptdelete(port, NULL);
		if (audit() != NULL || memlist.mlength != memory || Defer.ndefers != 0)
			kprintf("FAIL %d: %s\n", i, audit() ?: "leak");
	}
	kill(other);
	printf("all %d died cleanly\n", died);
	return OK;
}
