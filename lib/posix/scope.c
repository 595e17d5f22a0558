/* A thread of system scope is a process, and the kernel schedules it. For process scope each call
 * goes on to user_threads.c. */
#include "scope.h"
#include "user_threads.h"
#include <posix/errno.h>
#include <posix/pthread.h>
#include <switches.h>

#define MOST_PUT_OFF 32 /* processes, below which the checker may put an exit off */

static struct scope_thread *thread_in[NPROC];
static int concurrency;
static bool has_readied_process;

static inline __attribute__((always_inline)) bool is_user(const struct scope_thread *thread)
{
	return !CHECKING && thread->user != NULL;
}

static inline __attribute__((always_inline)) bool caller_is_user(void)
{
	return !CHECKING && carriers[currpid].thread != NULL;
}

__attribute__((no_sanitize_thread)) struct scope_thread *scope_self(void)
{
	pid32 pid = currpid;
	struct scope_thread *thread = thread_in[pid];

	/* A thread changes carriers only inside the calls below, so currpid is still right. */
	if (caller_is_user())
		return carriers[pid].thread->owner;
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
	pid32 pid;

	if (!CHECKING && scope == PTHREAD_SCOPE_PROCESS) {
		user_reports_init();
		return user_create(thread, body, stack_size, name);
	}
	pid = create(body, stack_size, proctab[currpid].prprio, name, 1, thread);
	if (pid != SYSERR)
		bind(thread, pid);
	return pid != SYSERR;
}

static void note_readied(bool is_process)
{
	if (!CHECKING)
		has_readied_process |= is_process;
}

void scope_start(struct scope_thread *thread)
{
	if (is_user(thread)) {
		note_readied(user_ready(thread->user));
	} else {
		ready_without_switch(thread->pid);
		note_readied(true);
	}
}

void scope_end(intmask mask)
{
	if (caller_is_user())
		user_end();
	thread_in[currpid] = NULL;
	/* If the checker can choose when stacks are freed, their order adds no states. */
	if (CHECKING && prcount < MOST_PUT_OFF)
		restore(mask);
	kill(currpid);
	__builtin_unreachable();
}

bool scope_block(int32 milliseconds)
{
	if (caller_is_user() && !is_showing_deadlock)
		return user_block(milliseconds);
	return wait_for(&scope_self()->wait.base, 0, milliseconds) != TIMEOUT;
}

void scope_wake(struct scope_thread *thread)
{
	if (is_user(thread) && thread->user->is_blocked)
		note_readied(user_ready(thread->user));
	else
		note_readied(release_all_waiters(&thread->wait.base, OK));
}

/* The checker tries a switch at the next call or shared access in any case. A user thread that has
 * only woken another keeps its carrier, and the carrier keeps its turn. */
void scope_reschedule(void)
{
	if (!CHECKING && has_readied_process) {
		has_readied_process = false;
		resched();
	}
}

void scope_yield(void)
{
	if (caller_is_user()) {
		intmask mask = disable();
		bool has_switched = user_yield();

		restore(mask);
		if (has_switched)
			return;
	}
	yield();
}

int pthread_setconcurrency(int level)
{
	if (level < 0)
		return EINVAL;
	concurrency = level;
	if (!CHECKING) {
		intmask mask = disable();

		user_set_concurrency(level);
		restore(mask);
	}
	return 0;
}

int pthread_getconcurrency(void)
{
	return concurrency;
}
