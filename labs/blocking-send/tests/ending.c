/* main and a victim send to a receiver, which kills the victim, takes two messages at most, and
 * ends. main's call must always return, and with the right result. */
#include <assert.h>
#include <sendb.h>
#include <xinu.h>

enum {
	FILLER = 10,
	FROM_VICTIM,
	FROM_MAIN
};

static sid32 done;
static int32 times_delivered;

static void receiver(pid32 victim)
{
	const struct procent *self = &proctab[getpid()];
	umsg32 second;

	kill(victim);
	assert(receive() == FILLER);
	second = recvclr();
	send(getpid(), FILLER); /* so that main may have to wait again */

	/* From here on nothing else runs, so the slot is seen as it is at the end. */
	disable();
	resched_cntl(DEFER_START);
	times_delivered = (second == FROM_MAIN) + (self->prhasmsg && self->prmsg == FROM_MAIN);
	signal(done);
	exit();
}

static void victim(const pid32 *receiver_pid)
{
	sendb(*receiver_pid, FROM_VICTIM);
	receive();
}

process main(void)
{
	static pid32 receiver_pid;
	intmask mask = disable();
	pid32 victim_pid = create(victim, 4096, 20, "victim", 1, &receiver_pid);
	status result;

	done = semcreate(0);
	receiver_pid = create(receiver, 4096, 20, "receiver", 1, victim_pid);
	send(receiver_pid, FILLER);
	resched_cntl(DEFER_START);
	resume(victim_pid);
	resume(receiver_pid);
	resched_cntl(DEFER_STOP);
	restore(mask);

	result = sendb(receiver_pid, FROM_MAIN);
	wait(done);
	assert(result == OK ? times_delivered == 1 : result == SYSERR && times_delivered == 0);
	return OK;
}
