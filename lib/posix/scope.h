/* How a thread gets a processor. Every start, end, block and wake-up in this folder goes through
 * these calls, and nothing else in it knows which process runs a thread.
 *
 * Interrupts must be masked, except for scope_self and scope_yield. The checker follows processes,
 * and every schedule of either scope is one of system scope. So when CHECKING, each thread must get
 * a process of its own.
 */
#pragma once

#include <sync/waiting.h>

/* The first member of a thread's record. It starts as zeros. */
struct scope_thread {
	struct stand_in wait;	  /* the caller of scope_block fills in its kind and its subject */
	pid32 pid;		  /* the process that runs it, or that last did */
	uint32 serial;		  /* of that process */
	struct user_thread *user; /* NULL if its scope is the system; see carriers.h */
};

typedef void thread_body(struct scope_thread *self);

/* The running thread, or NULL in a process that has not been adopted. errno and __thread variables
 * are found through it, so it must be quick and must not use floating point. */
struct scope_thread *scope_self(void);

/* Makes the running process a thread of system scope. */
void scope_adopt(struct scope_thread *thread);

/* Makes a thread that will run body with interrupts enabled, once scope_start is called. body never
 * returns. scope is a PTHREAD_SCOPE_ value. Returns false if there is no room. */
bool scope_create(struct scope_thread *thread, int scope, thread_body *body, uint32 stack_size,
		  const char *name);
void scope_start(struct scope_thread *thread);

/* Ends the caller. mask is what disable() gave it. Its record may be reused as soon as interrupts
 * are enabled. */
void scope_end(intmask mask) __attribute__((noreturn));

/* Blocks the caller until scope_wake, or for that many milliseconds, which may be FOREVER. Returns
 * false if the time ran out. */
bool scope_block(int32 milliseconds);

/* Does nothing unless the thread is in scope_block. Like scope_start, it never switches. */
void scope_wake(struct scope_thread *thread);

/* Lets the threads that have been started or woken compete for the processor. */
void scope_reschedule(void);

void scope_yield(void);
