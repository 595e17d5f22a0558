/* Commands that show memory. */
#include <boot.h>
#include <ctype.h>
#include <inspect.h>
#include <pager.h>
#include <shell.h>
#include <stdlib.h>
#include <xinu.h>

#define BLOCKS_SHOWN 16
#define ROW 16

static shellcmd memstat(int32 nargs, char *args[])
{
	struct memblk shown[BLOCKS_SHOWN];
	uint32 blocks = 0, free_bytes, stacks = 0;
	intmask mask = disable();

	free_bytes = memlist.mlength;
	for (struct memblk *block = memlist.mnext; block != NULL; block = block->mnext, blocks++) {
		if (blocks < BLOCKS_SHOWN)
			shown[blocks] = (struct memblk){ block, block->mlength };
	}
	for_each_process(pid)
		stacks += proctab[pid].prstklen;
	restore(mask);

	printf("%10u bytes of code and constants\n", (uint32)(data_start - image_start));
	printf("%10u bytes of data\n", (uint32)(data_end - data_start));
	printf("%10u bytes of stacks, for %d processes\n", stacks, prcount);
	printf("%10u bytes free in the heap, %p to %p\n", free_bytes, minheap, maxheap);
	for (uint32 i = 0; i < blocks && i < BLOCKS_SHOWN; i++)
		printf("%10u   in a block at %p\n", shown[i].mlength, shown[i].mnext);
	if (blocks > BLOCKS_SHOWN)
		printf("%10s   and %u more blocks\n", "", blocks - BLOCKS_SHOWN);
	return SHELL_OK;
}

COMMAND(memstat, NULL, "show how memory is used, and the free list", memstat);

static void print_row(const byte *row, int32 count)
{
	printf("%08x ", (uint32)row);
	for (int32 i = 0; i < ROW; i++) {
		if (i < count)
			printf(" %02x", row[i]);
		else
			printf("   ");
	}
	printf("  |");
	for (int32 i = 0; i < count; i++)
		putchar(isprint(row[i]) ? row[i] : '.');
	printf("|\n");
}

static shellcmd memdump(int32 nargs, char *args[])
{
	struct pager pager = { 0 };
	char *end;
	uint64 address = strtoull(args[1], &end, 16);
	int32 length = 64;

	if (!isxdigit(args[1][0]) || *end != '\0' || address >> 32 != 0)
		return command_error("memdump: \"%s\" is not a hexadecimal address", args[1]);
	if (nargs == 3 && !parse_number("memdump", args[2], 1, 1 << 20, &length))
		return SHELL_ERROR;
	for (const byte *row = (const byte *)(uint32)address; length > 0;
	     row += ROW, length -= ROW) {
		int32 count = length < ROW ? length : ROW;

		if (!is_readable(row) || !is_readable(row + count - 1))
			return command_error("memdump: there is no readable memory at %p", row);
		if (!pager_make_room(&pager))
			break;
		print_row(row, count);
	}
	return SHELL_OK;
}

COMMAND(memdump, "ADDRESS [LENGTH]", "show the bytes at a hexadecimal address", memdump, 1, 2);
