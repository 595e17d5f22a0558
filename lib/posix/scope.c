/* System scope: each thread is a process, and the kernel schedules it. */
#include "scope.h"
#include <posix/errno.h>
#include <posix/pthread.h>
#include <switches.h>

#define MOST_PUT_OFF 32 /* processes, below which the checker may put an exit off */

static struct scope_thread *thread_in[NPROC];
static int concurrency;

__attribute__((no_sanitize_thread)) struct scope_thread *scope_self(void)
{
	pid32 pid = currpid;
	struct scope_thread *thread = thread_in[pid];

	return thread != NULL && thread->serial == proctab[pid].serial ? thread : NULL;
}

static void bind(struct scope_thread *thread, pid32 pid)
{
	thread->pid = pid;
	thread->serial = proctab[pid].serial;
	thread_in[pid] = thread;
}

void scope_adopt(struct scope_thread *thread)
{
	/* The first use of a lock makes the kernel clear up after a waiter that is killed. */
	if (!CHECKING)
		waitable_init(&thread->wait.base, NULL, NULL);
	bind(thread, currpid);
}

bool scope_create(struct scope_thread *thread, int scope, thread_body *body, uint32 stack_size,
		  const char *name)
{
	pid32 pid = create(body, stack_size, proctab[currpid].prprio, name, 1, thread);

	if (pid != SYSERR)
		bind(thread, pid);
	return pid != SYSERR;
}

void scope_start(struct scope_thread *thread)
{
	ready_without_switch(thread->pid);
}

void scope_end(intmask mask)
{
	thread_in[currpid] = NULL;
	/* If the checker can choose when stacks are freed, their order adds no states. */
	if (CHECKING && prcount < MOST_PUT_OFF)
		restore(mask);
	kill(currpid);
	__builtin_unreachable();
}

bool scope_block(int32 milliseconds)
{
	return wait_for(&scope_self()->wait.base, 0, milliseconds) != TIMEOUT;
}

void scope_wake(struct scope_thread *thread)
{
	release_all_waiters(&thread->wait.base, OK);
}

/* The checker tries a switch at the next call or shared access in any case. */
void scope_reschedule(void)
{
	if (!CHECKING)
		resched();
}

void scope_yield(void)
{
	yield();
}

int pthread_setconcurrency(int level)
{
	if (level < 0)
		return EINVAL;
	concurrency = level;
	return 0;
}

int pthread_getconcurrency(void)
{
	return concurrency;
}
