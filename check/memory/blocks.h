/* What the heap and the buffer pools share: the beginning and the end of a block's life. */
#pragma once

#include <kernel.h>

/* In hooks.S. Returns what the function does. A process's stack is part of the state, so the work
 * of the checks must leave nothing on it. */
uint32 on_checker_stack(uint32 first, uint32 second, uint32 (*function)(uint32, uint32));

void blocks_init(void);

/* These are for on_checker_stack. The first four return the block. */
uint32 open_block(uint32 block, uint32 size);
uint32 close_block(uint32 block, uint32 size);
uint32 permit_block(uint32 block, uint32 size);
uint32 forbid_block(uint32 block, uint32 size);
uint32 judge_refused_free(uint32 block, uint32 return_address);

/* A free counts as a write of the block, so one that is not ordered after a use is a race. */
void announce_free(uint32 block, uint32 size);

/* Where the program's frames begin on the stack, with the arguments of its latest call. */
uint32 callers_frames(void);

static inline uint32 at_most(uint32 limit, uint32 size)
{
	return size < limit ? size : limit;
}
