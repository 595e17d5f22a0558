/* main is the receiver. Its priority is 20. */
#include "senders.h"
#include <limits.h>

static void without_waiting(pid32 self)
{
	intmask mask;

	assert(sendb(-1, 5) == SYSERR && sendb(NPROC, 5) == SYSERR);
	assert(sendb(INT_MIN + self, 5) == SYSERR && sendb(0x10000 + self, 5) == SYSERR);
	assert(sendb(NPROC - 1, 5) == SYSERR); /* no process has this pid */
	assert(!is_masked());
	assert(sendb(self, 6) == OK);
	assert(sendb(self, 7) == SYSERR);
	assert(!is_masked());
	assert(receive() == 6 && recvclr() == OK);

	mask = disable();
	assert(sendb(self, 8) == OK && is_masked());
	restore(mask);
	assert(receive() == 8);

	assert(sendb(NULLPROC, 9) == OK && "the null process is not a bad pid");
}

static void receiver_comes_first(pid32 self)
{
	start_sender(10, self, 11);
	assert(receive() == 11);
	start_sender(10, self, 12);
	assert(recvtime(50) == 12);
	kill_the_others();
}

static void receive_in_time(void)
{
	assert(recvtime(50) == 13);
}

static void receiver_has_a_time_limit(void)
{
	pid32 receiver = create(receive_in_time, 4096, 30, "receiver", 0);

	resume(receiver);
	assert(sendb(receiver, 13) == OK);
	assert(proctab[receiver].prstate != PR_RECTIM && "sendb wakes a receiver in recvtime");
	kill_the_others();
}

/* It starts when main blocks. The second sender then blocks before main runs again. */
static void start_two_senders(pid32 receiver)
{
	chprio(getpid(), 30);
	start_sender(40, receiver, 14);
	start_sender(40, receiver, 15);
	suspend(getpid());
}

static void two_come_while_receiver_waits(pid32 self, bool8 has_time_limit)
{
	resume(create(start_two_senders, 4096, 10, "starter", 1, self));
	assert((has_time_limit ? recvtime(50) : receive()) == 14);
	assert(proctab[self].prhasmsg && "taking a message delivers the next one");
	assert(recvclr() == 15);
	kill_the_others();
}

static void oldest_goes_first(pid32 self)
{
	pid32 first, second, third;

	send(self, 20);
	first = start_sender(30, self, 21);
	second = start_sender(50, self, 22);
	third = start_sender(40, self, 23);
	assert(is_sending(first) && is_sending(second) && is_sending(third));
	assert(receive() == 20);
	assert(result_of[first] == OK && is_sending(second) && is_sending(third));
	assert(recvclr() == 21);
	assert(result_of[second] == OK && is_sending(third));
	assert(recvtime(5) == 22);
	assert(result_of[third] == OK);
	assert(receive() == 23 && recvclr() == OK);
}

/* A message needs all its 32 bits. */
static void many_wait(pid32 self)
{
	send(self, 25);
	for (umsg32 i = 0; i < MANY; i++)
		assert(is_sending(start_sender((pri16)(30 + i % 3), self, 0x87654300 + i)));
	assert(receive() == 25);
	for (umsg32 i = 0; i < MANY; i++)
		assert(recvclr() == 0x87654300 + i);
	kill_the_others();
}

/* The slot is filled at once, though the woken sender has not run yet. */
static void nobody_overtakes(pid32 self)
{
	pid32 slow, late;

	send(self, 30);
	slow = start_sender(30, self, 31);
	chprio(slow, 10);
	assert(receive() == 30);
	assert(proctab[slow].prstate == PR_READY);
	assert(send(self, 99) == SYSERR);
	late = start_sender(30, self, 32);
	assert(is_sending(late));
	assert(recvclr() == 31);
	assert(recvclr() == 32);
	chprio(slow, 30);
	assert(result_of[slow] == OK && recvclr() == OK);
}

/* A blocked sender keeps its own message, and its wait has nothing to do with main's slot. */
static void sender_is_a_receiver_too(pid32 self)
{
	pid32 middle, outer;

	send(self, 40);
	middle = start_sender(30, self, 0);
	assert(sendb(middle, 41) == OK && is_sending(middle));
	outer = start_sender(30, middle, 42);
	assert(receive() == 40);
	assert(receive() == 0 && recvclr() == OK);
	assert(proctab[middle].prhasmsg && proctab[middle].prmsg == 41 && is_sending(outer));
}

process main(void)
{
	without_waiting(getpid());
	receiver_comes_first(getpid());
	receiver_has_a_time_limit();
	two_come_while_receiver_waits(getpid(), FALSE);
	two_come_while_receiver_waits(getpid(), TRUE);
	oldest_goes_first(getpid());
	many_wait(getpid());
	nobody_overtakes(getpid());
	sender_is_a_receiver_too(getpid());
	kill_the_others();
	return OK;
}
