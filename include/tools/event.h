/* Events: how the core tells observers what it does, without knowing who they are. */
#pragma once

#include <kernel.h>

/* Each is a bit. The comments give a listener's two arguments. */
enum event {
	EVENT_SWITCH = 1 << 0, /* the old process, the new process; they may be the same */
	EVENT_BLOCK = 1 << 1,  /* the process, its new state */
	EVENT_WAKE = 1 << 2,   /* the process that is about to be ready */
	EVENT_CREATE = 1 << 3, /* the new process */
	EVENT_EXIT = 1 << 4,   /* the process, still in its last state */
	EVENT_WAIT = 1 << 5,   /* the semaphore, before its count falls; 1 if it cannot block */
	EVENT_SIGNAL = 1 << 6, /* the semaphore, whose count is about to rise; by how much */
	EVENT_RESET = 1 << 7,  /* the semaphore whose count has changed in another way, the count */
	EVENT_CHPRIO = 1 << 8, /* the process, its new priority */
	EVENT_TICK = 1 << 9,   /* from the clock's handler */

	EVENT_CHARGE = 1 << 14, /* the same, for a listener that never wakes a process */

	/* From the locks of system/sync. The first argument is the lock's address. */
	EVENT_LOCK_WANTED = 1 << 10,  /* the caller is prepared to wait for it */
	EVENT_LOCK_TAKEN = 1 << 11,   /* the process */
	EVENT_LOCK_DROPPED = 1 << 12, /* the process */
	EVENT_LOCK_RESET = 1 << 13,   /* it is initialized, deleted or lost */

	EVENT_MASKED_RETURN =
		1 << 16,      /* the process whose function has returned with interrupts masked */
	EVENT_FREE = 1 << 15, /* the block that freemem has just taken back, its length */
};

/* hear runs with interrupts masked, in the middle of a kernel call: it must not block. */
struct listener {
	uint32 events;
	void (*hear)(enum event event, int32 subject, int32 detail);
	struct listener *next;
};

/* Adding a listener twice, or removing one that is not there, does nothing. */
void listener_add(struct listener *listener);
void listener_remove(struct listener *listener);
