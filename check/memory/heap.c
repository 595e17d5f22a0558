/* The turnstile command sends the program's malloc, getmem and their kin here.
 *
 * Blocks come from the arenas. They come from the kernel's own heap if they do not fit, if the
 * program looks at the free list, or if the kernel has been changed. The functions whose
 * names begin with checked_ run on the process's stack, and leave all else to the checker's own.
 */
#include <boot.h>
#include <check/memory/arenas.h>
#include <check/memory/blame.h>
#include <check/memory/blocks.h>
#include <check/memory/heap.h>
#include <check/memory/shadow.h>
#include <check/memory/unset.h>
#include <check/stepping/current.h>
#include <core/changes.h>
#include <stdlib.h>
#include <string.h>

/* In front of a block of the kernel's heap, as in malloc.c. */
#define HEADER_SIZE 8

static bool uses_arenas, has_our_malloc;

void heap_checks_init(void)
{
	has_our_malloc = changed_file_in("lib/xinu/malloc.c") == NULL;
	uses_arenas = changed_files[0] == NULL && boot_option("reads-free-list") == NULL;
}

static uint32 open_slot(uint32 size, uint32 unused)
{
	uint32 slot = uses_arenas && size > 0 ? find_free_slot(size, callers_frames()) : 0;

	return slot != 0 ? open_block(slot, size) : 0;
}

/* The padding is forbidden, and so is the start of a free block that follows. */
static uint32 open_heap_block(uint32 block, uint32 size)
{
	uint32 end = (uint32)roundmb(block + size);

	for (const struct memblk *next = memlist.mnext; next != NULL; next = next->mnext) {
		if ((uint32)next == end)
			set_shade(end, sizeof *next, FORBIDDEN);
	}
	set_shade(block + size, end - block - size, FORBIDDEN);
	return open_block(block, size);
}

/* How many of that many bytes are in use, from the first on. */
static uint32 length_in_use(uint32 block, uint32 size)
{
	return block < (uint32)minheap || is_checker_memory(block)
		       ? 0
		       : length_without(FORBIDDEN, block, size);
}

/* The size and its complement, which no longer agree once the block is freed. */
static uint32 write_header(uint32 address, uint32 size)
{
	uint32 *header = (uint32 *)address;

	will_write(header, HEADER_SIZE);
	header[0] = size;
	header[1] = size != NONE ? ~size : size;
	return forbid_block(address, HEADER_SIZE);
}

/* It must have come from malloc, and not be free. */
static uint32 size_of_block(uint32 block, uint32 unused)
{
	const uint32 *header = (const uint32 *)(block - HEADER_SIZE);

	if (is_in_arena(block) && slot_of(block) == block && shade_of(block) != FORBIDDEN)
		return length_without(FORBIDDEN, block, NONE);
	if (is_in_arena(block) || block < (uint32)minheap || is_checker_memory(block) ||
	    header[1] != ~header[0])
		blame_free(block);
	return header[0];
}

static void free_slot_block(uint32 block, uint32 size)
{
	intmask mask;

	announce_free(block, size);
	mask = disable_this_cpu();
	on_checker_stack(block, size, close_block);
	announce(EVENT_FREE, (int32)block, (int32)size);
	restore_this_cpu(mask);
}

char *checked_getmem(uint32 size)
{
	char *block = (char *)on_checker_stack(size, 0, open_slot);

	if (block == NULL && (block = getmem(size)) != (char *)SYSERR)
		on_checker_stack((uint32)block, size, open_heap_block);
	return block;
}

char *checked_getstk(uint32 size)
{
	char *top = getstk(size);
	uint32 length = (uint32)roundmb(size);

	if (top != (char *)SYSERR)
		on_checker_stack((uint32)top + sizeof(uint32) - length, length, permit_block);
	return top;
}

syscall checked_freemem(char *pointer, uint32 size)
{
	uint32 block = (uint32)pointer, length = (uint32)roundmb(size);
	uint32 in_use = on_checker_stack(block, at_most(MOST_POISONED, length), length_in_use);
	syscall result = SYSERR;

	if (is_in_arena(block) && in_use > 0 && block % 8 == 0 &&
	    (uint32)roundmb(in_use) == length) {
		free_slot_block(block, in_use);
		return OK;
	}
	if (!is_in_arena(block)) {
		intmask mask;

		announce_free(block, in_use);
		mask = disable();
		if ((result = freemem(pointer, size)) == OK)
			on_checker_stack(block, length, close_block);
		restore(mask);
	}
	if (result == SYSERR)
		on_checker_stack(block, (uint32)__builtin_return_address(0), judge_refused_free);
	return result;
}

void *checked_malloc(size_t size)
{
	uint32 *header, block = on_checker_stack(size ?: 1, 0, open_slot);

	if (block != 0 || !has_our_malloc)
		return block != 0 ? (void *)block : malloc(size); /* NOLINT(*UnixAPI): as asked */
	if (size + HEADER_SIZE < size ||
	    (header = (uint32 *)getmem(size + HEADER_SIZE)) == (uint32 *)SYSERR)
		return NULL;
	on_checker_stack((uint32)header, size, write_header);
	return (void *)on_checker_stack((uint32)header + HEADER_SIZE, size, open_heap_block);
}

void checked_free(void *pointer)
{
	uint32 block = (uint32)pointer, size;
	intmask mask;

	if (pointer == NULL || !has_our_malloc) {
		free(pointer);
		return;
	}
	size = on_checker_stack(block, 0, size_of_block);
	if (is_in_arena(block)) {
		free_slot_block(block, size);
		return;
	}
	announce_free(block, size);
	mask = disable();
	on_checker_stack(block, size, close_block);
	on_checker_stack(block - HEADER_SIZE, NONE, write_header);
	freemem((char *)block - HEADER_SIZE, size + HEADER_SIZE);
	restore(mask);
}

void *checked_calloc(size_t count, size_t size)
{
	void *block = __builtin_mul_overflow(count, size, &size) ? NULL : checked_malloc(size);

	return block != NULL ? memset(block, 0, size) : NULL;
}

void *checked_realloc(void *block, size_t size)
{
	uint32 old_size;
	void *moved;

	if (!has_our_malloc)
		return realloc(block, size);
	old_size = block != NULL ? on_checker_stack((uint32)block, 0, size_of_block) : 0;
	moved = checked_malloc(size);
	if (moved != NULL && block != NULL) {
		memcpy(moved, block, at_most(old_size, size));
		checked_free(block);
	}
	return moved;
}

char *checked_strdup(const char *text)
{
	size_t size = strlen(text) + 1;
	char *copy = checked_malloc(size);

	return copy != NULL ? memcpy(copy, text, size) : NULL;
}

bool is_free_memory(uint32 address)
{
	const struct memblk *block = memlist.mnext;

	while (block != NULL && address - (uint32)block >= block->mlength)
		block = block->mnext;
	return block != NULL;
}
