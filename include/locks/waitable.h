/* What all the locks beyond the textbook's have in common.
 *
 * Each is a struct that the program owns and initializes. Its name, which may be NULL, appears in
 * reports. Deleting it releases its waiters with SYSERR, and later calls give SYSERR. Misuse, such
 * as using a lock that was never initialized, is a fault: it is reported, and the caller is killed.
 * An interrupt handler must not make a call that can block.
 *
 * The struct and its name must exist for as long as they are used. A lock is lost if its struct is
 * freed or overwritten, or if the function that declared it returns. No process holds it after
 * that, and each process that waits for it gets a report and SYSERR.
 */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* The state of a process that waits for one of them, unless you have a state of that name. */
#ifndef PR_BLOCKED
#define PR_BLOCKED PR_ON_WAITABLE
#endif

#define FOREVER 0x7fffffff /* as a time limit; a limit of 0 does not wait at all */

struct waitable {
	const struct waitable_kind *kind;
	const char *name;
	struct waiter *first; /* the queue, oldest first */
	bool deleted;
};

/* Whether the process is in a wait that has a time limit. */
bool has_time_limit(pid32 pid);
