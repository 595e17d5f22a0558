/* Where getmem and getstk find a block, and how freemem joins it to its neighbours. */
#include "harness.h"

/* This is larger than any hole that start-up leaves, so blocks of this size lie side by side. */
#define BLOCK 0x10000

static int32 free_blocks(void)
{
	int32 count = 0;

	for (const struct memblk *block = memlist.mnext; block != NULL; block = block->mnext)
		count++;
	return count;
}

static void sizes_are_rounded_up_to_eight(void)
{
	uint32 before = memlist.mlength;

	for (uint32 size = 1; size <= 17; size++) {
		char *block = getmem(size), *top = getstk(size);

		CHECK((uint32)block % 8 == 0 && (uint32)top % 8 == 4);
		EQUAL(before - memlist.mlength, 2 * ((size + 7) / 8 * 8));
		CHECK(freemem(block, size) == OK && freestk(top, size) == OK);
	}
}

static void getmem_takes_the_lowest_block_that_fits(void)
{
	char *area = getmem(8 * BLOCK);

	/* The holes are 1, 3 and 2 blocks long. */
	freemem(area, BLOCK);
	freemem(area + 2 * BLOCK, 3 * BLOCK);
	freemem(area + 6 * BLOCK - 8, 2 * BLOCK);
	EQUAL(getmem(2 * BLOCK), area + 2 * BLOCK);
	EQUAL(getmem(2 * BLOCK), area + 6 * BLOCK - 8);
	EQUAL(getmem(BLOCK), area);
	EQUAL(getmem(BLOCK), area + 4 * BLOCK);
	EQUAL(freemem(area, 8 * BLOCK), OK);
}

static void getstk_takes_the_top_of_the_highest_block_that_fits(void)
{
	char *top = getstk(8 * BLOCK);

	/* From the top down, the holes are 1 and 3 blocks long. */
	freestk(top - BLOCK, BLOCK);
	freestk(top - 3 * BLOCK, 3 * BLOCK);
	EQUAL(getstk(2 * BLOCK), top - 3 * BLOCK);
	EQUAL(getstk(BLOCK), top - BLOCK);
	EQUAL(getstk(BLOCK), top - 5 * BLOCK);
	EQUAL(freestk(top, 8 * BLOCK), OK);
}

static void a_freed_block_joins_either_neighbour_or_both(void)
{
	static const struct {
		int32 place, holes;
	} steps[] = { { 2, 1 }, { 3, 1 }, { 1, 1 }, { 5, 2 }, { 4, 1 } };
	char *area = getmem(7 * BLOCK);
	int32 before = free_blocks();

	for (int32 i = 0; i < 5; i++) {
		EQUAL(freemem(area + steps[i].place * BLOCK, BLOCK), OK);
		EQUAL(free_blocks(), before + steps[i].holes);
	}
	EQUAL(getmem(5 * BLOCK), area + BLOCK);
	freemem(area, 7 * BLOCK);
}

static void freemem_refuses_what_is_not_wholly_in_use(void)
{
	char *area = getmem(3 * BLOCK), *hole = area + BLOCK;

	freemem(hole, BLOCK);
	EQUAL(freemem(hole - 8, 16), SYSERR);
	EQUAL(freemem(hole + BLOCK - 8, 16), SYSERR);
	EQUAL(freemem(hole + 8, 8), SYSERR);
	EQUAL(freemem(area, 3 * BLOCK), SYSERR);
	EQUAL(freemem(area + 4, 8), SYSERR);
	EQUAL(freemem(area, 0), SYSERR);
	EQUAL(freemem(area, -8), SYSERR);
	EQUAL(freemem((char *)minheap - 8, 8), SYSERR);
	EQUAL(freemem((char *)maxheap - 7, 16), SYSERR);
	EQUAL(freemem((char *)maxheap + 1, 8), SYSERR);
	CHECK(freemem(area, BLOCK) == OK && freemem(hole + BLOCK, BLOCK) == OK);
}

static void the_last_byte_can_be_taken_from_either_end(void)
{
	uint32 all = memlist.mlength;
	char *block;

	EQUAL(free_blocks(), 1);
	CHECK(getmem(all + 1) == (char *)SYSERR && getstk(all + 1) == (char *)SYSERR);
	block = getmem(all);
	CHECK(memlist.mlength == 0 && memlist.mnext == NULL);
	CHECK(getmem(1) == (char *)SYSERR && getstk(1) == (char *)SYSERR);
	EQUAL(freemem(block, all), OK);
	EQUAL(getstk(all), block + all - sizeof(uint32));
	CHECK(memlist.mlength == 0 && memlist.mnext == NULL);
	EQUAL(freemem(block, all), OK);
}

static void all_of_a_dead_stack_can_be_written_again(void)
{
	uint32 before = memlist.mlength, size;
	pid32 pid = create(tell, STACK, LOW, "unused", 1, 0);
	char *top;

	size = before - memlist.mlength;
	kill(pid);
	top = getstk(size);
	CHECK(size >= STACK);
	memset(top + sizeof(uint32) - size, 0, size);
	EQUAL(freestk(top, size), OK);
}

process main(void)
{
	RUN(sizes_are_rounded_up_to_eight);
	RUN(getmem_takes_the_lowest_block_that_fits);
	RUN(getstk_takes_the_top_of_the_highest_block_that_fits);
	RUN(a_freed_block_joins_either_neighbour_or_both);
	RUN(freemem_refuses_what_is_not_wholly_in_use);
	RUN(the_last_byte_can_be_taken_from_either_end);
	RUN(all_of_a_dead_stack_can_be_written_again);
	return kprintf("done\n");
}
