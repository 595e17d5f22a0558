/* The calls of scope.h, for threads of process scope. Interrupts must be masked. */
#pragma once

#include "carriers.h"

bool user_create(struct scope_thread *owner, thread_body *body, uint32 stack_size,
		 const char *name);
void user_end(void) __attribute__((noreturn));
bool user_block(int32 milliseconds);

/* Returns false if no other user thread is ready. */
bool user_yield(void);

/* For a thread that is new or blocked. Returns whether a carrier has been made ready as well. */
bool user_ready(struct user_thread *thread);

/* 0 is one carrier for each processor. */
void user_set_concurrency(int32 level);

/* For user_reports.c. The sleepers are the blocked threads that have a time limit, soonest first.
 */
extern struct thread_link ready_threads, sleeping_threads, blocked_threads;
void run_carrier(void);

/* user_reports.c. Once a deadlock is being reported, threads must block in the kernel. */
void user_reports_init(void);
extern bool is_showing_deadlock;
