/* Counting semaphores. Every call returns SYSERR if sem is not in use. */
#pragma once

#include <kernel.h>

#define S_FREE 0
#define S_USED 1

struct sentry {
	byte sstate;
	qid16 squeue;
	int32 scount;
};

extern struct sentry semtab[NSEM];

#define isbadsem(sem) ((uint32)(sem) >= NSEM)

/* Returns SYSERR for a negative count or a full table. */
sid32 semcreate(int32 count);

/* Takes one unit, blocking behind earlier callers while there is none.
 * Not for interrupt handlers. Also returns OK when sem is reset or deleted meanwhile. */
syscall wait(sid32 sem);

/* Gives one unit to the process that has waited longest, or adds it to the count. Returns SYSERR if
 * the count would overflow. */
syscall signal(sid32 sem);

/* Signals count times before any waiter runs. */
syscall signaln(sid32 sem, int32 count);

syscall semcount(sid32 sem);

/* Both release every waiter. */
syscall semreset(sid32 sem, int32 count);
syscall semdelete(sid32 sem);
