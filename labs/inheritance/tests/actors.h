/* An actor is a process that does what main tells it. main has priority 1, so every actor has done
 * all that it can before main goes on. */
#pragma once

#include <assert.h>
#include <check.h>
#include <lock.h>
#include <x86/cpu.h>
#include <xinu.h>

#define BLOCKED 0 /* the result of a call that has not returned */

static struct {
	syscall (*call)(int32);
	int32 argument;
	status result;
} orders[NPROC];
static lid32 a, b, c;

static inline bool8 is_masked(void)
{
	return !(read_eflags() & EFLAGS_INTERRUPTS);
}

static inline void obey(pid32 self)
{
	while (suspend(self) != SYSERR) {
		orders[self].result = orders[self].call(orders[self].argument);
		assert(!is_masked());
	}
}

static inline void act(void)
{
	may_wait_forever(obey(getpid())); /* actors are left as they are when main returns */
}

static inline pid32 actor(pri16 priority)
{
	pid32 pid = create(act, 4096, priority, "actor", 0);

	resume(pid);
	return pid;
}

static inline status tell(pid32 pid, syscall (*call)(int32), int32 argument)
{
	assert(proctab[pid].prstate == PR_SUSP);
	orders[pid].call = call;
	orders[pid].argument = argument;
	orders[pid].result = BLOCKED;
	resume(pid);
	return orders[pid].result;
}

static inline bool8 has_acquired(pid32 pid)
{
	return orders[pid].result == OK;
}

static inline bool8 is_waiting(pid32 pid)
{
	return proctab[pid].prstate == PR_LOCK;
}

static inline bool8 has_to_wait(pid32 pid, lid32 lock)
{
	return tell(pid, lock_acquire, lock) == BLOCKED && is_waiting(pid);
}

#define TAKES(pid, lock) assert(tell(pid, lock_acquire, lock) == OK)
#define WAITS(pid, lock) assert(has_to_wait(pid, lock))
#define RELEASES(pid, lock) assert(tell(pid, lock_release, lock) == OK)

/* Each scene has three new locks. */
static inline void play(void (*scene)(void))
{
	chprio(getpid(), 1);
	a = lock_create();
	b = lock_create();
	c = lock_create();
	scene();
}
