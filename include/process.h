/* Processes. */
#pragma once

#include <kernel.h>

#define PR_FREE 0
#define PR_CURR 1
#define PR_READY 2
#define PR_RECV 3
#define PR_SLEEP 4
#define PR_SUSP 5
#define PR_WAIT 6
#define PR_RECTIM 7
/* The states from 8 up are yours. The tools show a state by the PR_ name that you give it. */

/* The state of a process that waits for one of the locks in system/sync. It is far from the
 * textbook's states, so that the numbers from 8 up are free for yours. */
#define PR_ON_WAITABLE 0x7f00

#define NULLPROC 0
#define PNMLEN 16
#define NDESC 5
#define MINSTK 400
#define INITSTK 65536
#define INITPRIO 20
#define STACKMAGIC 0x0A0AAAA9

struct procent {
	uint16 prstate;
	pri16 prprio;
	char *prstkptr;	 /* saved by ctxsw; stale while the process runs */
	char *prstkbase; /* the highest word of the stack */
	uint32 prstklen; /* the size that was given to create() */
	char prname[PNMLEN];
	sid32 prsem; /* what it waits on, in PR_WAIT */
	pid32 prparent;
	umsg32 prmsg;
	bool8 prhasmsg;
	int16 prdesc[NDESC]; /* standard input, output and error, then two spare */

	/* Beyond the textbook. */
	pri16 own_priority;   /* the base priority while prprio is inherited; else 0 */
	uint32 stack_margin;  /* the bytes below the stack that belong to it; see stack.c */
	sid32 claim;	      /* see claim_unit() */
	bool8 is_idle_wait;   /* it is inside may_wait_forever; see check.h */
	uint32 serial;	      /* unlike a pid, never reused */
	uint32 parent_serial; /* so that a later process with the parent's pid gets no message */
	int32 job;	      /* inherited; the shell ends a job's processes together */
	struct {
		uint32 cpu_ms, ready_ms;
		uint32 response_ms; /* the part of ready_ms before its first turn */
		uint32 born_at;	    /* ctr1000 */
		uint32 voluntary;   /* times that it has blocked, or yielded to another */
		uint32 involuntary; /* times that it has been preempted */
	} usage;
	struct refusals {
		uint32 count;	  /* how many of its messages the latest receiver has refused */
		uint32 receiver;  /* that receiver's serial */
		const void *site; /* the return address of the latest of those calls of send */
		bool8 at_exit;	  /* its parent had no room for its exit message */
	} refused; /* for deadlock reports; they can read it after the process has ended */
};

extern struct procent proctab[NPROC];
extern pid32 currpid;
extern int32 prcount; /* live processes, the null process included */

#define isbadpid(pid) ((uint32)(pid) >= NPROC || proctab[pid].prstate == PR_FREE)

/* Makes a suspended process that will call function with nargs (at most 32) one-word arguments.
 * Returns SYSERR for a priority below 1, or when there is no free slot or no room for the stack. */
pid32 create(void *function, uint32 ssize, pri16 priority, const char *name, uint32 nargs, ...);

/* Readies a suspended process. Returns its priority. */
pri16 resume(pid32 pid);

/* Suspends a running or ready process. Returns its priority. */
syscall suspend(pid32 pid);

/* Ends a process in any state, then sends its pid to its parent. */
syscall kill(pid32 pid);

/* Ends the caller. An argument is accepted, and ignored. */
void exit() __attribute__((__noreturn__));

/* Puts a process that is on no queue on the ready list, and reschedules. */
status ready(pid32 pid);

/* Lets the ready processes of equal priority run first. */
syscall yield(void);

pid32 getpid(void);
syscall getprio(pid32 pid);

/* Takes effect at once. Returns the former priority. */
pri16 chprio(pid32 pid, pri16 priority);
