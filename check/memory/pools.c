/* The turnstile command sends the program's mkbufpool, getbuf and freebuf here. */
#include <bufpool.h>
#include <check/memory/arenas.h>
#include <check/memory/blocks.h>
#include <check/memory/pools.h>
#include <check/memory/shadow.h>
#include <check/states/store.h>
#include <core/changes.h>

static bool has_our_pools;

void pool_checks_init(void)
{
	has_our_pools = changed_file_in("system/bufpool.c") == NULL;
}

static const struct bpentry *pool_holding(uint32 address)
{
	for (bpid32 pool = 0; has_our_pools && pool < nbpools; pool++) {
		if (address >= (uint32)buftab[pool].start && address < (uint32)buftab[pool].end)
			return &buftab[pool];
	}
	return NULL;
}

bool is_in_pool(uint32 address)
{
	return pool_holding(address) != NULL;
}

/* The word before a buffer links it to the next free one. If something still points to the buffer
 * that the pool gave, it changes places with a free one that nothing points to. */
static uint32 open_buffer(uint32 buffer, uint32 pool)
{
	struct bpentry *entry = &buftab[pool];
	uint32 *link = (uint32 *)&entry->bpnext, *given = (uint32 *)buffer - 1;

	if (is_pointed_to(buffer, entry->bpsize, callers_frames())) {
		while (*link != 0 &&
		       is_pointed_to(*link + sizeof *link, entry->bpsize, callers_frames()))
			link = (uint32 *)*link;
		if (*link != 0) {
			uint32 *other = (uint32 *)*link, taken_mark = *given;

			will_write(link, sizeof *link);
			will_write(given, sizeof *given);
			will_write(other, sizeof *other);
			*link = (uint32)given;
			*given = *other;
			*other = taken_mark;
			buffer = (uint32)(other + 1);
		}
	}
	return open_block(buffer, entry->bpsize);
}

/* The size of the buffer that starts there, if it is in use; or else 0. */
static uint32 size_of_buffer(uint32 buffer, uint32 unused)
{
	const struct bpentry *entry = pool_holding(buffer);

	if (entry == NULL || shade_of(buffer) == FORBIDDEN ||
	    (buffer - (uint32)entry->start) % (sizeof(uint32) + entry->bpsize) != sizeof(uint32))
		return 0;
	return entry->bpsize;
}

bpid32 checked_mkbufpool(int32 size, int32 count)
{
	bpid32 pool = mkbufpool(size, count);

	if (pool != SYSERR && has_our_pools)
		on_checker_stack((uint32)buftab[pool].start, buftab[pool].end - buftab[pool].start,
				 forbid_block);
	return pool;
}

char *checked_getbuf(bpid32 pool)
{
	char *buffer = getbuf(pool);

	return buffer != (char *)SYSERR && has_our_pools
		       ? (char *)on_checker_stack((uint32)buffer, pool, open_buffer)
		       : buffer;
}

syscall checked_freebuf(char *buffer)
{
	uint32 size = on_checker_stack((uint32)buffer, 0, size_of_buffer);

	if (size > 0) {
		announce_free((uint32)buffer, size);
		on_checker_stack((uint32)buffer, size, close_block);
	} else if (has_our_pools) {
		on_checker_stack((uint32)buffer, (uint32)__builtin_return_address(0),
				 judge_refused_free);
	}
	return freebuf(buffer);
}
