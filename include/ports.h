/* Ports: bounded queues of one-word messages. */
#pragma once

#include <kernel.h>

#define PT_FREE 1
#define PT_LIMBO 2 /* its messages are being disposed of */
#define PT_ALLOC 3

struct ptentry {
	uint16 ptstate;
	sid32 ptssem; /* counts free slots */
	sid32 ptrsem; /* counts messages */
	int32 ptmaxcnt;

	umsg32 *slots;
	int32 oldest, held;

	/* In PT_LIMBO: the process that is emptying the port, and the function that finishes the
	 * reset or the deletion. */
	pid32 emptier;
	void (*finish)(struct ptentry *entry);
};

extern struct ptentry porttab[NPORTS];

#define isbadport(port) ((uint32)(port) >= NPORTS)

/* This call is optional. Each port has its own slots, so there is no common pool of messages. */
syscall ptinit(int32 maxmsgs);

syscall ptcreate(int32 count);

/* ptsend blocks while the port is full, and ptrecv while it is empty. Both return SYSERR if the
 * port is reset or deleted meanwhile. */
syscall ptsend(int32 port, umsg32 message);
uint32 ptrecv(int32 port);

/* Returns the number of messages plus the number of blocked senders, or -n if n receivers are
 * blocked. */
int32 ptcount(int32 port);

/* Both pass each message to dispose, which may be NULL, and then release every blocked process. If
 * the caller is killed inside dispose, the kernel finishes the call and drops the remaining
 * messages. */
syscall ptreset(int32 port, int32 (*dispose)());
syscall ptdelete(int32 port, int32 (*dispose)());
