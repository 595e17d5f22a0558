/* Where a process goes when its function returns. */
#include <core/scheduler.h>
#include <xinu.h>

void userret(void)
{
	if (!(read_eflags() & EFLAGS_INTERRUPTS))
		announce(EVENT_MASKED_RETURN, currpid, 0);
	kill(currpid);
}
