/* An address in the process's own stack becomes a distance from its top, and one in its own heap a
 * distance from its start. Each group of words is followed by a word that says which of them were
 * addresses. */
#include <check/memory/arenas.h>
#include <check/memory/numbering.h>
#include <check/memory/shadow.h>
#include <check/states/store.h>
#include <process.h>

#define IN_HEAP 0x80000000 /* added to a distance */

static pid32 owner;

static void add_words(const uint32 *word, const uint32 *end)
{
	uint32 top = (uint32)proctab[owner].prstkbase, size = top - (uint32)proctab[owner].prstkptr;
	uint32 addresses = 0, count = 0;

	for (; word < end; word++) {
		bool is_in_stack = top - *word <= size, is_in_heap = is_in_arena_of(owner, *word);

		add_to_numbering(is_in_stack  ? top - *word
				 : is_in_heap ? IN_HEAP + (*word - arena_of(owner))
					      : *word);
		addresses = addresses << 1 | (is_in_stack || is_in_heap);
		if (++count % 32 == 0)
			add_to_numbering(addresses);
	}
	add_to_numbering(addresses);
}

static void add_blocks(uint32 *start, uint32 *end)
{
	for (uint32 at = (uint32)start; at < (uint32)end; at += SHADES_PER_WORD) {
		if (shades_around(at) != FORBIDDEN * EACH_SHADE) {
			add_to_numbering(at - arena_of(owner));
			add_to_numbering(shades_around(at));
			add_words((uint32 *)at, (uint32 *)(at + SHADES_PER_WORD));
		}
	}
}

void add_own_memory_to_numbering(pid32 pid)
{
	uint32 bottom = (uint32)proctab[pid].prstkptr, top = (uint32)proctab[pid].prstkbase;

	owner = pid;
	add_to_numbering(top - bottom);
	add_words((uint32 *)bottom, (uint32 *)top);
	for (uint32 at = bottom & -SHADES_PER_WORD; has_shadow && at < top; at += SHADES_PER_WORD) {
		if (shades_around(at) != USABLE * EACH_SHADE) {
			add_to_numbering(top - at);
			add_to_numbering(shades_around(at));
		}
	}
	add_to_numbering(NONE);
	visit_arena_of(pid, add_blocks);
}
