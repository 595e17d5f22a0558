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

	/* In PT_LIMBO: who is emptying it, and the step that ends the reset or the deletion. */
	pid32 emptier;
	void (*finish)(struct ptentry *entry);
};

extern struct ptentry porttab[NPORTS];

#define isbadport(port) ((uint32)(port) >= NPORTS)

/* Optional: each port brings its own slots, so there is no common pool to size or run out of. */
syscall ptinit(int32 maxmsgs);

syscall ptcreate(int32 count);

/* Block while the port is full, or empty. Return SYSERR if it is reset or deleted meanwhile. */
syscall ptsend(int32 port, umsg32 message);
uint32 ptrecv(int32 port);

/* Messages held plus blocked senders; -n if n receivers are blocked. */
int32 ptcount(int32 port);

/* Pass each message to dispose, which may be NULL, then release every blocked process.
 * If the caller is killed inside dispose, the work is finished without disposing of the rest. */
syscall ptreset(int32 port, int32 (*dispose)());
syscall ptdelete(int32 port, int32 (*dispose)());
