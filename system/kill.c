/* The end of a process. */
#include <core/scheduler.h>
#include <core/stack.h>
#include <interrupts.h>
#include <xinu.h>

void stop_waiting_in_queue(pid32 pid)
{
	struct procent *entry = &proctab[pid];

	if (entry->prstate == PR_WAIT) {
		semtab[entry->prsem].scount++;
		announce(EVENT_RESET, entry->prsem, semtab[entry->prsem].scount);
		entry->claim = UNSET_SEMAPHORE;
	}
	/* This goes by the queue, not by the state, so that it also works for a state of yours. */
	if (queue_holding(pid) == sleepq)
		leave_sleep_list(pid);
	else if (is_queued(pid))
		getitem(pid);
}

static void tell_parent(pid32 pid)
{
	struct procent *child = &proctab[pid], *parent = &proctab[child->prparent];

	/* The parent may have ended, and another process may have its pid by now. */
	if (parent->serial != child->parent_serial)
		return;
	if (parent->prhasmsg)
		child->refused.at_exit = TRUE;
	else
		send(child->prparent, pid);
}

syscall kill(pid32 pid)
{
	intmask mask = disable();
	struct procent *victim;

	preempt_elsewhere(pid);
	if (isbadpid(pid) || is_null_process(pid)) {
		restore(mask);
		return SYSERR;
	}
	victim = &proctab[pid];

	/* No other process may run until the victim is completely gone. */
	Defer.ndefers++;
	announce(EVENT_EXIT, pid, 0);
	if (victim->prstate != PR_CURR)
		stop_waiting_in_queue(pid);
	victim->prstate = PR_FREE;
	prcount--;
	if (victim->claim != UNSET_SEMAPHORE)
		signal(victim->claim);
	/* A process that kills itself still uses this stack. That is safe, because no other process
	 * runs until it has switched away. */
	release_stack(victim);
	tell_parent(pid);

	if (pid == currpid) {
		/* A dead process cannot stop its deferrals, so clear them. An interrupt handler's
		 * deferral stays. */
		Defer = (struct defer){ .ndefers = in_interrupt_handler };
		resched();
	} else {
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return OK;
}

void exit(void)
{
	kill(currpid);
	panic("the null process or an interrupt handler called exit");
}
