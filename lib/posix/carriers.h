/* Carriers are the processes that run the threads of process scope, which are called user threads
 * here. The kernel schedules the carriers, and knows nothing of the threads. Interrupts must be
 * masked for every call. */
#pragma once

#include "scope.h"
#include <core/stack.h>

/* What thread_switch leaves on the stack of a thread that is not running, lowest address first. */
struct switch_frame {
	uint32 edi, esi, ebx, ebp;
	void (*return_address)(void);
};

void thread_switch(char **old_sp, char *new_sp);

/* Something that a carrier can switch to: a thread, or the carrier's own loop. */
struct context {
	char *stack_pointer; /* stale while it runs */
	char *stack_base;
	uint32 stack_size;
	char name[PNMLEN];
};

struct thread_link {
	struct thread_link *next, *previous;
};

struct user_thread {
	struct thread_link link; /* unless it is running, it is on one list */
	struct context context;
	struct scope_thread *owner;
	thread_body *body;
	uint32 stack_margin;
	uint32 wake_at; /* a value of ctr1000 */
	bool is_blocked, has_timed_out;
};

struct carrier {
	bool exists;
	struct user_thread *thread; /* NULL while it is in its own loop */
	struct context loop;
};

extern struct carrier carriers[NPROC];
extern int32 carrier_count, user_thread_count;

/* The thread will begin by calling entry(thread). NULL if there is no memory for it. */
struct user_thread *new_user_thread(void (*entry)(struct user_thread *), uint32 stack_size,
				    const char *name);
void free_user_thread(struct user_thread *thread);

/* These two make a process ready, and do not switch to it. Each returns false if there is none. */
bool add_carrier(void (*loop)(void));
bool wake_idle_carrier(void);

void wait_for_work(void);

/* Ends the carriers that have no thread, the caller included. */
void dismiss_idle_carriers(void);

/* Gives the running carrier the name and the stack of what it has just switched to, so that reports
 * and ps speak of the thread. The switch itself does not need this. */
void take_identity(const struct context *context);
