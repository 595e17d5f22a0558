/* Rescheduling. */
#pragma once

#include <kernel.h>

#define DEFER_START 1
#define DEFER_STOP 2

struct defer {
	int32 ndefers; /* DEFER_STARTs that are not yet stopped */
	bool8 attempt; /* resched was called meanwhile */
};

extern struct defer Defer;
extern qid16 readylist;

/* Gives the processor to the process that should have it. Call with interrupts masked. */
void resched(void);

/* Between DEFER_START and DEFER_STOP the caller keeps the processor, and must not block. */
status resched_cntl(int32 action);

/* Saves the caller's registers on its stack and its stack pointer in *old_sp. Then loads the stack
 * pointer from *new_sp, and the registers from that stack. */
void ctxsw(void *old_sp, void *new_sp);
