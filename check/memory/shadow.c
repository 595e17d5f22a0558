/* A word of the shadow covers 16 bytes. It holds each one's shade xor the shade that it began with,
 * so the shadow starts as zeros, as the machine's memory does, and costs only what is used. */
#include <check/memory/shadow.h>
#include <check/states/store.h>
#include <memory.h>

bool has_shadow;

static uint32 *shadow;
static bool *was_shaded; /* for each page, in any state; so that a large stack is cleared quickly */
static uint32 forbidden_from, forbidden_length;

void shadow_init(uint32 forbidden_start, uint32 forbidden_size)
{
	uint32 end = (uint32)memlist.mnext + memlist.mlength;
	uint32 size = end / SHADES_PER_WORD * sizeof *shadow;
	char *room = getmem(size + end / PAGE_SIZE + 3 * PAGE_SIZE);

	/* Its first bytes have held the free list. */
	shadow = (uint32 *)(((uint32)room + PAGE_SIZE) & -PIECE_SIZE);
	was_shaded = (bool *)shadow + size + PIECE_SIZE;
	forbidden_from = forbidden_start;
	forbidden_length = forbidden_size;
	has_shadow = true;
}

uint32 shades_around(uint32 address)
{
	return shadow[address / SHADES_PER_WORD] ^
	       (address - forbidden_from < forbidden_length ? FORBIDDEN * EACH_SHADE : 0);
}

enum shade shade_of(uint32 address)
{
	return shades_around(address) >> address % SHADES_PER_WORD * 2 & 3;
}

void set_shade(uint32 start, uint32 size, enum shade shade)
{
	for (uint32 at = start, count; at < start + size; at += count) {
		uint32 first = at % SHADES_PER_WORD, change;

		count = PAGE_SIZE - at % PAGE_SIZE;
		if (shade == USABLE && !was_shaded[at / PAGE_SIZE] &&
		    at - forbidden_from >= forbidden_length)
			continue;
		was_shaded[at / PAGE_SIZE] = true;
		count = SHADES_PER_WORD - first;
		if (count > start + size - at)
			count = start + size - at;
		change = (shades_around(at) ^ shade * EACH_SHADE) & ~0u >> (32 - 2 * count)
										    << 2 * first;
		if (change != 0) {
			will_write(&shadow[at / SHADES_PER_WORD], sizeof *shadow);
			shadow[at / SHADES_PER_WORD] ^= change;
		}
	}
}

uint32 length_with(enum shade shade, uint32 start, uint32 limit)
{
	uint32 length = 0;

	while (length < limit && shade_of(start + length) == shade)
		length++;
	return length;
}

uint32 length_without(enum shade shade, uint32 start, uint32 limit)
{
	uint32 length = 0;

	while (length < limit && shade_of(start + length) != shade)
		length++;
	return length;
}
