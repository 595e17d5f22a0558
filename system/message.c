/* One-word messages. The first message stays until it is received; later ones are refused. */
#include <core/scheduler.h>
#include <xinu.h>

static void note_refusal(pid32 receiver, const void *site)
{
	struct refusals *refused = &proctab[currpid].refused;

	refused->count = refused->receiver == proctab[receiver].serial ? refused->count + 1 : 1;
	refused->receiver = proctab[receiver].serial;
	refused->site = site;
}

syscall send(pid32 pid, umsg32 message)
{
	intmask mask = disable();
	bool8 valid = !isbadpid(pid) && !proctab[pid].prhasmsg;

	if (valid) {
		proctab[pid].prhasmsg = TRUE;
		proctab[pid].prmsg = message;
		if (proctab[pid].prstate == PR_RECV) {
			ready(pid);
		} else if (proctab[pid].prstate == PR_RECTIM) {
			leave_sleep_list(pid);
			ready(pid);
		}
	} else if (!isbadpid(pid)) {
		note_refusal(pid, __builtin_return_address(0));
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

static umsg32 take_message(umsg32 otherwise)
{
	struct procent *self = &proctab[currpid];

	if (!self->prhasmsg)
		return otherwise;
	self->prhasmsg = FALSE;
	return self->prmsg;
}

umsg32 receive(void)
{
	intmask mask = disable();
	struct procent *self = &proctab[currpid];
	umsg32 message;

	if (!self->prhasmsg) {
		self->prstate = PR_RECV;
		resched();
	}
	self->prhasmsg = FALSE;
	message = self->prmsg;
	restore(mask);
	return message;
}

umsg32 recvclr(void)
{
	intmask mask = disable();
	umsg32 message = take_message(OK);

	restore(mask);
	return message;
}

umsg32 recvtime(int32 milliseconds)
{
	intmask mask;
	umsg32 message;

	if (milliseconds < 0)
		return SYSERR;
	mask = disable();
	if (!proctab[currpid].prhasmsg) {
		/* The next tick is the soonest that the clock can wake it. */
		insertd(currpid, sleepq, milliseconds > 0 ? milliseconds : 1);
		proctab[currpid].prstate = PR_RECTIM;
		resched();
	}
	message = take_message(TIMEOUT);
	restore(mask);
	return message;
}
