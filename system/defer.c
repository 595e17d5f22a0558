/* Deferred rescheduling: several processes can be made ready before any of them runs. */
#include <core/scheduler.h>
#include <fault.h>
#include <interrupts.h>

PER_CPU struct defer Defer;

/* resched goes here instead while rescheduling is deferred. */
void resched_later(void)
{
	uint16 state = proctab[currpid].prstate;

	Defer.attempt = TRUE;
	if (state == PR_CURR || state == PR_FREE)
		return;
	/* A handler may suspend the process that it interrupted, and may resume it again. */
	if (in_interrupt_handler && (state == PR_SUSP || state == PR_READY))
		return;
	if (in_interrupt_handler)
		fault("blocking in an interrupt handler",
		      "A handler may signal, send or resume; leave the waiting to a process.",
		      "was interrupted, and the handler tried to block");
	fault("blocking while rescheduling is deferred",
	      "Call resched_cntl(DEFER_STOP) before anything that can block.",
	      "tried to block, but no other process may run");
}

status resched_cntl(int32 action)
{
	intmask mask = disable();
	status result = OK;

	if (action == DEFER_START) {
		Defer.ndefers++;
	} else if (action != DEFER_STOP || Defer.ndefers == 0) {
		result = SYSERR;
	} else if (--Defer.ndefers == 0 && Defer.attempt) {
		Defer.attempt = FALSE;
		resched();
	}
	restore(mask);
	return result;
}
