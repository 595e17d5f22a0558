/* Futures: values that are set once, and that processes can wait for. The grader uses its own copy
 * of this file. */
#pragma once

#include <kernel.h>

#define NFUTURES 8
#define PR_FUTURE 8 /* blocked in future_get */

typedef int32 fid32; /* from 0 to NFUTURES - 1 */

/* Start-up calls it once, before there is any process but the null process. */
void futures_init(void);

/* Returns an empty future. */
fid32 future_create(void);

/* Fills an empty future, and wakes all that wait for it. */
syscall future_set(fid32 future, int32 value);

/* Blocks while the future is empty, and then copies its value. Not for interrupt handlers. */
syscall future_get(fid32 future, int32 *value);

/* Frees the future. Those that wait for it get SYSERR. */
syscall future_delete(fid32 future);

/* Returns a new future, which a new process will set to function(argument). */
fid32 future_run(int32 (*function)(int32), int32 argument);
