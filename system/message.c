/* One-word messages. The first message stays until it is received; later ones are refused. */
#include <core/scheduler.h>
#include <message.h>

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
		if (proctab[pid].prstate == PR_RECV || proctab[pid].prstate == PR_RECTIM) {
			if (proctab[pid].prstate == PR_RECTIM)
				cancel_alarm(pid);
			wake(pid);
			resched();
		}
	} else if (!isbadpid(pid)) {
		note_refusal(pid, __builtin_return_address(0));
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

static inline umsg32 take_message(umsg32 otherwise)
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

	if (!self->prhasmsg)
		block(PR_RECV);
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
		/* The next tick is the soonest that an alarm can ring. */
		set_alarm(milliseconds > 0 ? milliseconds : 1);
		block(PR_RECTIM);
	}
	message = take_message(TIMEOUT);
	restore(mask);
	return message;
}
