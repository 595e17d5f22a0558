/* A new block is poisoned, and a freed one is forbidden. */
#include <check/memory/arenas.h>
#include <check/memory/blame.h>
#include <check/memory/blocks.h>
#include <check/memory/notes.h>
#include <check/memory/shadow.h>
#include <check/memory/unset.h>
#include <check/stepping/current.h>
#include <stdlib.h>
#include <string.h>

/* A state has room for 4 MiB, which the checks must not use up. */
#define MOST_WATCHED (1 << 20)	  /* bytes of the kernel's heap, or of one freed block */
#define MOST_ANNOUNCED (64 << 10) /* bytes of a block that its free counts as writing */

void announce_write(uint32 address, uint32 size, uint32 code); /* in hooks.S */

static uint32 free_at_start;

void blocks_init(void)
{
	free_at_start = memlist.mlength;
}

uint32 callers_frames(void)
{
	const uint32 *link = (const uint32 *)hook_frame_pointer;

	while (link[1] < (uint32)library_code_start && link[0] > (uint32)link)
		link = (const uint32 *)link[0];
	return (uint32)(link + 2);
}

uint32 open_block(uint32 block, uint32 size)
{
	uint32 poisoned = is_in_arena(block) || free_at_start - memlist.mlength < MOST_WATCHED
				  ? at_most(MOST_POISONED, size)
				  : 0;

	will_write((void *)block, poisoned);
	fill_with_poison(block, poisoned);
	set_shade(block, poisoned, UNSET);
	set_shade(block + poisoned, size - poisoned, USABLE);
	remember_block(block, size);
	return block;
}

uint32 close_block(uint32 block, uint32 size)
{
	if (is_in_arena(block)) {
		will_write((void *)block, size);
		memset((void *)block, 0, size);
	}
	set_shade(block, at_most(MOST_WATCHED, size), FORBIDDEN);
	/* A schedule leaves out steps that make no call, but a later fault may depend on this one.
	 */
	step.made_call = true;
	remember_free(block);
	return block;
}

uint32 permit_block(uint32 block, uint32 size)
{
	set_shade(block, size, USABLE);
	return block;
}

uint32 forbid_block(uint32 block, uint32 size)
{
	set_shade(block, size, FORBIDDEN);
	return block;
}

/* freemem and freebuf have refused the block. A program that looks at the result may expect that.
 */
uint32 judge_refused_free(uint32 block, uint32 return_address)
{
	if (block >= (uint32)minheap && !is_checker_memory(block) &&
	    (is_in_arena(block) || shade_of(block) == FORBIDDEN) &&
	    note_at(NOTE_CALL, return_address) == NULL)
		blame_free(block);
	return (uint32)SYSERR;
}

void announce_free(uint32 block, uint32 size)
{
	announce_write(block, at_most(MOST_ANNOUNCED, size), (uint32)free + 1);
}
