/* A send that waits for room. The grader uses its own copy of this file. */
#pragma once

#include <kernel.h>

#define PR_SEND 8 /* blocked in sendb */

/* Start-up calls it once, before there is any process but the null process. */
void sendb_init(void);

/* Like send, but blocks while pid holds a message. Not for interrupt handlers.
 * Returns SYSERR if the message was not delivered. */
syscall sendb(pid32 pid, umsg32 message);
