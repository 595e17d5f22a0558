/* Deferred rescheduling: several processes can be made ready before any of them runs. */
#include <core/scheduler.h>
#include <fault.h>
#include <interrupts.h>
#include <xinu.h>

PER_CPU struct defer Defer;

/* It is weak because the textbook's resched.c has its own, and you may add that file. */
__attribute__((weak)) status resched_cntl(int32 action)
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

void resched_later(void)
{
	uint16 state = proctab[currpid].prstate;
	/* A handler may suspend the process that it interrupted, and may resume it again. */
	bool8 is_handlers_work = in_interrupt_handler && (state == PR_SUSP || state == PR_READY);

	Defer.attempt = TRUE;
	if (state != PR_CURR && state != PR_FREE && !is_handlers_work)
		refuse_to_block();
}

void refuse_to_block(void)
{
	announce(EVENT_BLOCK, currpid, proctab[currpid].prstate);
	if (in_interrupt_handler)
		fault("blocking in an interrupt handler",
		      "A handler may signal, send or resume; leave the waiting to a process.",
		      "was interrupted, and the handler tried to block");
	if (is_null_process(currpid))
		fault("blocking in the null process", "It must always be able to run.",
		      "tried to block");
	fault("blocking while rescheduling is deferred",
	      "Call resched_cntl(DEFER_STOP) before anything that can block.",
	      "tried to block, but no other process may run");
}

void ready_without_switch(pid32 pid)
{
	struct defer before = Defer;

	Defer.ndefers++;
	ready(pid);
	Defer = before;
}
