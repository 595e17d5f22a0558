/* The mechanism that all the locks in system/sync share: blocking, waking, timing out and being
 * killed. Interrupts must be masked. Only wait_for reschedules. After any other call, the lock's
 * own code reschedules when its state is in order. */
#pragma once

#include <core/scheduler.h>
#include <waitable.h>

#define MAX_HELD 64 /* locks that one process may hold at once */

#define LOCK_GONE (-5) /* a result of waiting that programs see as SYSERR */

/* Each function may be NULL. */
struct waitable_kind {
	const char *noun;
	void (*waiters_changed)(struct waitable *object);	/* a waiter came or gave up */
	void (*abandon)(struct waitable *object, pid32 holder); /* the holder is being killed */
	bool shared; /* several processes may hold it at once */

	/* Whether its fields agree with the kernel's records. holder may be EMPTY. */
	bool (*agrees)(const struct waitable *object, pid32 holder);
	void (*lost)(pid32 holder); /* the holder's lock is gone, and must not be touched */

	/* The rest is for the kinds of struct stand_in, and only they have a subject_size. */
	uint32 subject_size;
	pid32 (*holder)(const void *subject); /* it may have ended; EMPTY if there is none */
	const char *(*subject_name)(const void *subject); /* NULL if it goes by its variable */
	bool is_holder;					  /* the subject is the holder itself */
	bool is_clock;					  /* the wait is a sleep */
};

/* What a process blocks on when it waits for something that is no waitable, such as a POSIX mutex.
 * Reports and traces name the subject. */
struct stand_in {
	struct waitable base;
	const void *subject;
};

/* The kernel's own copy of an object's kind and name. It is compared with the object, to tell
 * whether the object still exists. */
struct identity {
	const struct waitable_kind *kind;
	const char *name;
};

struct held_lock {
	struct waitable *lock;
	struct identity identity;
};

/* Each process has one. */
struct waiter {
	struct waitable *object; /* NULL when it is not waiting */
	struct identity identity;
	struct waitable *needed; /* see wait_needing */
	struct waiter *next;
	int32 request; /* what it waits for; the meaning depends on the lock */
	syscall result;
	int32 time_left; /* 0 for no limit */
	int32 held_count;
	struct held_lock held[MAX_HELD];
};

extern struct waiter waiters[NPROC];

#define for_each_waiter(waiter, object) \
	for (struct waiter *waiter = (object)->first; waiter != NULL; waiter = waiter->next)

static inline pid32 pid_of(const struct waiter *waiter)
{
	return waiter - waiters;
}

void waitable_init(struct waitable *object, const struct waitable_kind *kind, const char *name);

/* False if it has been deleted. A fault if it was never initialized as that kind, or is lost. */
bool is_usable(const struct waitable *object, const struct waitable_kind *kind);

/* Masks interrupts and reschedules by itself. */
syscall waitable_delete(struct waitable *object, const struct waitable_kind *kind);

/* Blocks at the back of the queue. Returns what release_waiter was given, or TIMEOUT. */
syscall wait_for(struct waitable *object, int32 request, int32 milliseconds);
void release_waiter(struct waiter *waiter, syscall result);

/* wait_for, for a caller that will use lock afterwards. Returns LOCK_GONE if it must not, because
 * lock has been deleted or lost before the caller ran again. */
syscall wait_needing(struct waitable *lock, struct waitable *object, int32 request,
		     int32 milliseconds);

/* The two steps of giving up a wait. Neither wakes the process. */
void leave_wait_queue(struct waiter *waiter);
void clear_waiter(struct waiter *waiter);

/* Wakes a waiter, and leaves its object untouched. */
void end_wait(struct waiter *waiter, syscall result);

/* Returns whether there were any. */
bool release_all_waiters(struct waitable *object, syscall result);

/* The waiter with the highest priority, and the oldest among equals. NULL if there is no waiter. */
struct waiter *most_urgent_waiter(const struct waitable *object);

/* Sets a time limit for the next time that the caller blocks, also on a semaphore. FOREVER removes
 * the limit. */
void set_time_limit(int32 milliseconds);
void time_out(pid32 pid);

/* Gives the place in the queue, from 0 to count - 1, of the waiter that WAKE_RANDOM wakes.
 * The checker puts a function here with which it tries every place. */
extern int32 (*choose_random_waiter)(int32 count);

/* The record of who holds which lock, so that a kill can release them. */
void note_wanted(struct waitable *lock, int32 milliseconds);
void note_taken(struct waitable *lock, pid32 pid);
void note_dropped(struct waitable *lock, pid32 pid);
bool holds(pid32 pid, const struct waitable *lock);
void remove_held(pid32 pid, int32 place);

/* The place of the lock in the process's held[], or -1. */
int32 place_of_held(pid32 pid, const struct waitable *lock);

/* What a process holds in that place, and what it waits for. NULL if the object is lost. */
struct waitable *intact_held(pid32 pid, int32 place);
struct waitable *intact_awaited(pid32 pid);

/* Whether an object whose kind is right has a queue and fields that can be trusted. */
bool is_sound(const struct waitable *object, pid32 holder);

/* Each drops every reference to lost objects, and returns whether any was held or waited for. */
bool forget_lock(const struct waitable *object);
bool forget_locks_in(uint32 start, uint32 length);
bool forget_locks_on_stack(pid32 pid);

/* A process that holds it, or EMPTY. */
pid32 holder_of(const struct waitable *object);

void misuse(const struct waitable *object, const char *deed, const char *advice)
	__attribute__((noreturn));
