/* The end of a process. */
#include <core/scheduler.h>
#include <core/stack.h>
#include <interrupts.h>
#include <message.h>
#include <semaphore.h>

void withdraw(pid32 pid)
{
	struct procent *entry = &proctab[pid];

	switch (entry->prstate) {
	case PR_WAIT:
		unlink_process(pid);
		semtab[entry->prsem].scount++;
		announce(EVENT_RESET, entry->prsem, semtab[entry->prsem].scount);
		entry->claim = EMPTY;
		break;
	case PR_SLEEP:
	case PR_RECTIM:
		cancel_alarm(pid);
		break;
	default:
		if (queuetab[pid].qnext != EMPTY)
			unlink_process(pid);
	}
}

static void dismantle(pid32 pid)
{
	struct procent *victim = &proctab[pid], *parent = &proctab[victim->prparent];

	announce(EVENT_EXIT, pid, 0);
	if (victim->prstate != PR_CURR)
		withdraw(pid);
	free_slot(pid);
	prcount--;
	if (victim->claim != EMPTY)
		signal(victim->claim);
	/* A process that kills itself stays on this stack, but nobody runs before it has left. */
	stack_release(victim->prstkbase, victim->prstklen);
	if (parent->serial != victim->parent_serial)
		return;
	if (parent->prhasmsg)
		victim->refused.at_exit = TRUE;
	else
		send(victim->prparent, pid);
}

syscall kill(pid32 pid)
{
	intmask mask = disable();
	bool8 valid;

	preempt_elsewhere(pid);
	valid = !isbadpid(pid) && !is_null_process(pid);
	if (valid) {
		/* Nobody runs until the victim is gone. */
		Defer.ndefers++;
		dismantle(pid);
		if (pid == currpid) {
			/* Its deferrals end with it, though a handler's does not. */
			Defer = (struct defer){ .ndefers = in_interrupt_handler };
			resched();
		} else {
			resched_cntl(DEFER_STOP);
		}
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

void exit(void)
{
	kill(currpid);
	panic("the null process or an interrupt handler called exit");
}
