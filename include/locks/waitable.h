/* What every blocking tool beyond the textbook's has in common.
 *
 * Each is a struct that the program owns and initializes. The name, which may be NULL, appears in
 * reports. Deleting one releases its waiters with SYSERR, and later calls give SYSERR. Misuse, such
 * as using one that was never initialized, is a fault: it is reported, and the caller is killed.
 * A call that can block is not for interrupt handlers.
 *
 * The struct and its name must last for as long as they are used. If the struct is freed or
 * overwritten, or its function returns, it is lost: nobody holds it any more, and each process that
 * waits for it gets a report and SYSERR.
 */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* The state of a process that waits for one of them, unless you have a state of that name. */
#ifndef PR_BLOCKED
#define PR_BLOCKED PR_ON_WAITABLE
#endif

#define FOREVER 0x7fffffff /* as a time limit; 0 is not to wait at all */

struct waitable {
	const struct waitable_kind *kind;
	const char *name;
	struct waiter *first; /* the queue, oldest first */
	bool deleted;
};

/* Whether the process is in a wait that has a time limit. */
bool has_time_limit(pid32 pid);
