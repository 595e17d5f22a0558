/* Changes of state, for the core and the tools built on it. Call with interrupts masked. */
#pragma once

#include <core/announce.h>
#include <core/elsewhere.h>
#include <core/links.h>
#include <process.h>
#include <resched.h>
#include <semaphore.h>
#include <x86/mask.h>

/* The compiler cannot see that resched.S keeps every register, so this tells it. */
extern inline __attribute__((gnu_inline)) void resched(void)
{
	CALL_KEEPING_REGISTERS(resched);
}

/* Puts a process that is on no queue on the ready list. The caller reschedules. */
IN_REGISTERS void wake(pid32 pid);

KEEPS_REGISTERS void null_process_blocked(void);

/* Gives up the processor in that state, until someone wakes the caller. */
static inline void block(uint16 state)
{
	proctab[currpid].prstate = state;
	proctab[currpid].usage.voluntary++;
	if (is_null_process(currpid))
		CALL_KEEPING_REGISTERS(null_process_blocked);
	announce(EVENT_BLOCK, currpid, state);
	resched();
}

/* The same, at the back of a queue. */
static inline void block_on(int32 q, uint16 state)
{
	link_between(currpid, lastid(q), queuetail(q));
	block(state);
}

/* Takes a process off its queue, undoing its part in a semaphore's count or the sleep list. */
void withdraw(pid32 pid);

/* The search for a free pid skips a group that it has used up, until a slot there is freed. */
#define PID_GROUP 32
#define PID_GROUPS ((NPROC + PID_GROUP - 1) / PID_GROUP)
extern bool8 group_used_up[PID_GROUPS];

static inline void free_slot(pid32 pid)
{
	proctab[pid].prstate = PR_FREE;
	group_used_up[(uint32)pid / PID_GROUP] = FALSE;
}

/* Sets the priority and keeps the ready list in order. The caller reschedules. */
void set_priority(pid32 pid, pri16 priority);

/* Puts the caller on the sleep list; it goes on to block. */
void set_alarm(int32 milliseconds);
void cancel_alarm(pid32 pid);
void wake_sleepers(void);

static inline struct sentry *semaphore_in_use(sid32 sem)
{
	return isbadsem(sem) || semtab[sem].sstate == S_FREE ? NULL : &semtab[sem];
}

/* What a global sid32 holds if semcreate was forgotten. It is kept for nobody, so that a wait on it
 * blocks and the report can say why. */
#define UNSET_SEMAPHORE 0

/* The serial of the process that last got a unit of each semaphore, or 0. Only reports read it. */
extern uint32 last_taker[NSEM];

/* Waits for a unit that stands for a slot or a buffer. If the caller is killed after it was handed
 * the unit but before it ran, the unit goes back. False if sem is reset or deleted meanwhile. */
bool8 claim_unit(sid32 sem);

/* If set, it is called by a process whose function has returned with interrupts masked. */
extern void (*on_masked_return)(void);

void processes_init(char *stack_top, uint32 stack_size);
void semaphores_init(void);
void ports_init(void);
void clock_init(void);
void clkhandler(void);
void spend_quantum(void);

/* Leaves a stretch of the time-stamp counter out of getticks(). */
void discount_ticks(uint64 ticks);
