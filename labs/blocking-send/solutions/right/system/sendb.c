/* Blocking send.
 *
 * Senders wait for a process only while it holds a message. So a new sender that finds room cannot
 * overtake them.
 */
#include <sendb.h>
#include <xinu.h>

static qid16 senders_to[NPROC];
static struct {
	umsg32 message;
	status result; /* set by whoever wakes the sender */
} requests[NPROC];

void sendb_init(void)
{
	for (pid32 pid = 0; pid < NPROC; pid++)
		senders_to[pid] = newqueue();
}

static status wait_for_room(pid32 receiver, umsg32 message)
{
	requests[currpid].message = message;
	proctab[currpid].prstate = PR_SEND;
	enqueue(currpid, senders_to[receiver]);
	resched();
	return requests[currpid].result;
}

syscall sendb(pid32 pid, umsg32 message)
{
	intmask mask = disable();
	bool8 must_wait = !isbadpid(pid) && pid != currpid && proctab[pid].prhasmsg;
	status result = must_wait ? wait_for_room(pid, message) : send(pid, message);

	restore(mask);
	return result;
}

/* The running process has just taken its message. Interrupts are masked. */
void admit_sender(void)
{
	pid32 sender = dequeue(senders_to[currpid]);

	if (sender == EMPTY)
		return;
	requests[sender].result = send(currpid, requests[sender].message);
	ready(sender);
}

/* For kill, which has masked interrupts and deferred rescheduling. */
void refuse_senders(pid32 receiver)
{
	while (nonempty(senders_to[receiver])) {
		pid32 sender = dequeue(senders_to[receiver]);

		requests[sender].result = SYSERR;
		ready(sender);
	}
}
