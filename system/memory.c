/* The heap.
 *
 * Free blocks are listed in order of address, each with its link and length in its first bytes.
 * Addresses and lengths are multiples of 8, and no two free blocks touch.
 */
#include <core/scheduler.h>
#include <core/stack.h>
#include <fault.h>
#include <xinu.h>

struct memblk memlist;
void *minheap, *maxheap;
uint32 heap_size;

static uint32 end_of(const struct memblk *block)
{
	return (uint32)block + block->mlength;
}

/* The damaged block held the link to the rest of the list, so the list must end before it. */
static struct memblk *cut_off_after(struct memblk *last)
{
	struct memblk *damaged = last->mnext;

	last->mnext = NULL;
	memlist.mlength = 0;
	for (const struct memblk *block = memlist.mnext; block != NULL; block = block->mnext)
		memlist.mlength += block->mlength;
	report_damage("corrupted free list",
		      "Earlier, something wrote past its block, or to one that it had freed.\n"
		      "The free memory from there on is lost.",
		      "found the free block at %p overwritten", damaged);
	return NULL;
}

/* A stray pointer can overwrite a link, so each block is checked before it is used. */
STEP struct memblk *block_after(struct memblk *previous)
{
	struct memblk *block = previous->mnext;
	char *limit;

	if (block == NULL)
		return NULL;
	/* A block must end before the next one begins. The last block must end inside the heap. */
	limit = block->mnext != NULL ? (char *)block->mnext : maxheap;
	if (limit > (char *)maxheap || limit < (char *)block ||
	    block->mlength - 1 > (uint32)(limit - (char *)block))
		return cut_off_after(previous);
	return block;
}

char *getmem(uint32 nbytes)
{
	uint32 length = (uint32)roundmb(nbytes);
	struct memblk *previous = &memlist, *block;
	intmask mask;

	if (length == 0)
		return (char *)SYSERR;
	mask = disable();
	while ((block = block_after(previous)) != NULL && block->mlength < length)
		previous = block;
	if (block != NULL) {
		previous->mnext = block->mnext;
		if (block->mlength > length) {
			previous->mnext = (struct memblk *)((char *)block + length);
			*previous->mnext = (struct memblk){ block->mnext, block->mlength - length };
		}
		memlist.mlength -= length;
	}
	restore(mask);
	return block != NULL ? (char *)block : (char *)SYSERR;
}

char *getstk(uint32 nbytes)
{
	uint32 length = (uint32)roundmb(nbytes);
	struct memblk *before_fit = NULL, *block;
	char *top = (char *)SYSERR;
	intmask mask;

	if (length == 0)
		return (char *)SYSERR;
	mask = disable();
	for (struct memblk *previous = &memlist; (block = block_after(previous)) != NULL;
	     previous = block) {
		if (block->mlength >= length)
			before_fit = previous;
	}
	if (before_fit != NULL) {
		block = before_fit->mnext;
		top = (char *)end_of(block) - sizeof(uint32);
		memlist.mlength -= length;
		block->mlength -= length;
		if (block->mlength == 0)
			before_fit->mnext = block->mnext;
	}
	restore(mask);
	return top;
}

/* Inserts the range in order of address, and merges it with any neighbour that it touches. */
static syscall add_free_block(uint32 start, uint32 length)
{
	struct memblk *previous = &memlist, *block = (struct memblk *)start, *next;
	uint32 previous_end = 0;

	while ((next = block_after(previous)) != NULL && next < block) {
		previous = next;
		previous_end = end_of(previous);
	}
	if (previous_end > start || (next != NULL && start + length > (uint32)next))
		return SYSERR;
	memlist.mlength += length;
	if (start + length == (uint32)next) {
		length += next->mlength;
		next = next->mnext;
	}
	if (previous_end == start) {
		previous->mlength += length;
		previous->mnext = next;
	} else {
		*block = (struct memblk){ next, length };
		previous->mnext = block;
	}
	return OK;
}

syscall freemem(char *block, uint32 nbytes)
{
	uint32 start = (uint32)block, length = (uint32)roundmb(nbytes);
	intmask mask;
	syscall result;

	if (length == 0 || start % 8 != 0 || start < (uint32)minheap || start > (uint32)maxheap ||
	    length - 1 > (uint32)maxheap - start)
		return SYSERR;
	mask = disable();
	result = add_free_block(start, length);
	if (result == OK)
		announce(EVENT_FREE, (int32)start, (int32)length);
	restore(mask);
	return result;
}

void heap_add(uint32 start, uint32 end)
{
	if (minheap == NULL)
		minheap = (void *)start;
	maxheap = (void *)(end - 1);
	heap_size += end - start;
	freemem((char *)start, end - start);
}
