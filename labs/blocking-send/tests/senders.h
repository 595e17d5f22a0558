/* Processes that call sendb once. One whose priority is above main's runs until it blocks. */
#pragma once

#include <assert.h>
#include <sendb.h>
#include <x86/cpu.h>
#include <xinu.h>

#define MANY 40
#define NOT_YET 0

static volatile status result_of[NPROC];

static inline bool8 is_masked(void)
{
	return !(read_eflags() & EFLAGS_INTERRUPTS);
}

static inline void send_once(pid32 receiver, umsg32 message)
{
	result_of[getpid()] = sendb(receiver, message);
	assert(!is_masked());
	suspend(getpid()); /* its end would send a message to main */
}

static inline pid32 start_sender(pri16 priority, pid32 receiver, umsg32 message)
{
	pid32 pid = create(send_once, 4096, priority, "sender", 2, receiver, message);

	result_of[pid] = NOT_YET;
	resume(pid);
	return pid;
}

static inline bool8 is_sending(pid32 pid)
{
	return proctab[pid].prstate == PR_SEND;
}

static inline void kill_the_others(void)
{
	for (pid32 pid = 1; pid < NPROC; pid++) {
		if (pid != getpid())
			kill(pid);
	}
	recvclr();
}
