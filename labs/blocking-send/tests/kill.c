/* Senders and receivers end at awkward moments. main's priority is 20. */
#include "senders.h"

static void take_messages(int32 count)
{
	for (int32 i = 0; i < count; i++)
		receive();
}

/* It holds a message already, and is suspended. When resumed, it takes count messages and ends. */
static pid32 full_receiver(int32 count)
{
	pid32 pid = create(take_messages, 4096, 25, "receiver", 1, count);

	assert(sendb(pid, 5) == OK);
	return pid;
}

static void sender_is_killed(int32 victim)
{
	pid32 senders[3];

	send(getpid(), 5);
	for (int32 i = 0; i < 3; i++)
		senders[i] = start_sender(30, getpid(), 10 + i);
	assert(kill(senders[victim]) == OK);
	assert(receive() == 5);
	for (umsg32 i = 0; i < 3; i++)
		assert(i == (umsg32)victim || recvclr() == 10 + i);
	assert(recvclr() == OK);
	kill_the_others();
}

static void receiver_is_killed(void)
{
	pid32 receiver = full_receiver(0), other = full_receiver(0);
	pid32 bystander = start_sender(30, other, 8), senders[MANY];

	for (int32 i = 0; i < MANY; i++)
		senders[i] = start_sender((pri16)(30 + i % 3), receiver, 6);
	kill(receiver);
	for (int32 i = 0; i < MANY; i++)
		assert(result_of[senders[i]] == SYSERR);
	assert(is_sending(bystander));
	kill_the_others();
}

static void send_and_look(pid32 receiver)
{
	assert(sendb(receiver, 6) == SYSERR);
	assert(isbadpid(receiver) && "a receiver is gone before its senders run");
}

static void receiver_is_gone_first(void)
{
	pid32 receiver = full_receiver(0);

	resume(create(send_and_look, 4096, 30, "sender", 1, receiver));
	kill(receiver);
	kill_the_others();
}

/* The first sender's message is delivered, but that sender runs only after the receiver's end. */
static void receiver_returns(void)
{
	pid32 receiver = full_receiver(1);
	pid32 first = start_sender(22, receiver, 6), second = start_sender(22, receiver, 7);

	resume(receiver);
	assert(result_of[first] == OK && result_of[second] == SYSERR);
	kill_the_others();
}

static pid32 full_receiver_with_pid(pid32 wanted)
{
	pid32 pid;

	while ((pid = full_receiver(1)) != wanted)
		kill(pid);
	return pid;
}

/* A new process gets the receiver's pid before the woken sender runs. */
static void pid_is_used_again(void)
{
	pid32 receiver = full_receiver(0), sender = start_sender(30, receiver, 6);

	chprio(sender, 10);
	kill(receiver);
	full_receiver_with_pid(receiver);
	chprio(sender, 30);
	assert(result_of[sender] == SYSERR);
	sender = start_sender(30, receiver, 7);
	resume(receiver);
	assert(result_of[sender] == OK);
	kill_the_others();
}

/* There are more receivers than newqueue has queues. */
static void nothing_runs_out(void)
{
	for (int32 i = 0; i < 3 * NPROC; i++) {
		pid32 receiver = full_receiver(1), sender = start_sender(30, receiver, 6);

		assert(is_sending(sender));
		resume(receiver);
		assert(result_of[sender] == OK);
		kill(sender);
	}
}

process main(void)
{
	for (int32 victim = 0; victim < 3; victim++)
		sender_is_killed(victim);
	receiver_is_killed();
	receiver_is_gone_first();
	receiver_returns();
	pid_is_used_again();
	nothing_runs_out();
	return OK;
}
