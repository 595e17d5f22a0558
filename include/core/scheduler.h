/* What the files of the core offer each other, and the tools that are built on them.
 * Call all of these with interrupts masked. */
#pragma once

#include <clock.h>
#include <core/elsewhere.h>
#include <core/steps.h>
#include <process.h>
#include <resched.h>
#include <semaphore.h>
#include <x86/mask.h>

/* resched calls this to set currpid to the process that runs next. */
extern void (*choose_next)(void);
void choose_by_priority(void);

/* resched goes here instead while rescheduling is deferred. */
void resched_later(void);

/* Reports that the caller tried to block where it must not. */
void refuse_to_block(void) __attribute__((noreturn));

/* ready(), for a caller that will reschedule when its own tables are in order. */
void ready_without_switch(pid32 pid);

/* Sets the priority and keeps the ready list in order. The caller reschedules. */
void change_priority(pid32 pid, pri16 priority);

/* The queue that the process is on, or EMPTY. */
qid16 queue_holding(pid32 pid);

/* Takes a process off its queue, and corrects a semaphore's count or the sleep list to match. */
void stop_waiting_in_queue(pid32 pid);
void leave_sleep_list(pid32 pid);

/* The value that a global sid32 holds if the program forgot semcreate. semcreate never returns it,
 * so a wait on it blocks and the report can say why. */
#define UNSET_SEMAPHORE 0

/* The serial of the process that last got a unit of each semaphore. Only reports read it. A signal
 * that wakes no process sets it to 0, so it stays true if your own wait does not keep it. */
extern uint32 last_taker[NSEM];

/* Waits for a unit that stands for a slot or a buffer. If the caller is killed after it was given
 * the unit but before it ran, the unit is given back. Returns false if sem is reset or deleted
 * meanwhile. */
bool8 claim_unit(sid32 sem);

void processes_init(char *stack_top, uint32 stack_size);
void queues_init(void);
void semaphores_init(void);
void ports_init(void);
