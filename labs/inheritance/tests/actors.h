/* An actor is a process that does what main tells it. main has priority 1, so every actor has done
 * all that it can before main goes on. */
#pragma once

#include "expect.h"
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
static char story[80]; /* the names of the actors, in the order in which they have run */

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

static inline const char *outcome_of(pid32 pid, syscall (*call)(int32), lid32 lock)
{
	status result = tell(pid, call, lock);

	if (result == BLOCKED)
		return is_waiting(pid) ? "blocks in PR_LOCK" : "ends in another way";
	return result == OK ? "returns OK" : "fails";
}

static inline void expect_text(const char *what, const char *text, const char *due,
			       const char *rule)
{
	if (strcmp(text, due) != 0)
		kprintf("%s: %s\nIt should be: %s\n%s\n", what, text, due, rule);
	assert(strcmp(text, due) == 0);
}

#define CALLS(pid, call, lock, due, rule) \
	expect_text(#call "(" #lock ") by " #pid, outcome_of(pid, call, lock), due, rule)
#define TAKES(pid, lock) CALLS(pid, lock_acquire, lock, "returns OK", "The lock has no owner.")
#define WAITS(pid, lock) \
	CALLS(pid, lock_acquire, lock, "blocks in PR_LOCK", "Another process owns the lock.")
#define RELEASES(pid, lock) CALLS(pid, lock_release, lock, "returns OK", "The caller is the owner.")
#define OWNS(pid) \
	EXPECT(has_acquired(pid), TRUE, \
	       "A released lock goes to the waiter of highest priority, or the oldest of equals.")

#define NAME(text) ((int32)(text)) /* for note, which an actor can be told to call */

static inline syscall note(int32 name)
{
	sprintf(story + strlen(story), story[0] == '\0' ? "%s" : ", %s", (const char *)name);
	return OK;
}

static inline void expect_story(const char *due)
{
	expect_text("The order in which they ran", story, due,
		    "The ready process with the highest priority runs, inherited or not.");
	story[0] = '\0';
}

/* Creates the lock when it is first needed. */
static inline lid32 lock_number(int32 number)
{
	static lid32 locks[NLOCKS];
	static int32 count;

	while (count <= number)
		locks[count++] = lock_create();
	return locks[number];
}

/* Each actor owns the lock with its number, and waits for that of the actor before it. */
static inline void build_longest_chain(pid32 links[NLOCKS], pri16 step)
{
	for (int32 i = 0; i < NLOCKS; i++) {
		links[i] = actor((pri16)(10 + step * i));
		TAKES(links[i], lock_number(i));
		if (i > 0)
			WAITS(links[i], lock_number(i - 1));
	}
}

static inline void undo_longest_chain(const pid32 links[NLOCKS])
{
	for (int32 i = 0; i < NLOCKS; i++) {
		if (i > 0)
			RELEASES(links[i], lock_number(i - 1));
		RELEASES(links[i], lock_number(i));
	}
}

/* Each scene has three locks that are free, and may leave them owned. */
static inline void play(void (*scene)(void))
{
	static int32 used;

	a = lock_number(used++);
	b = lock_number(used++);
	c = lock_number(used++);
	scene();
}
