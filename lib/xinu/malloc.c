/* malloc and its kin: getmem with the size kept in front of the block. */
#include <fault.h>
#include <memory.h>
#include <stdlib.h>
#include <string.h>

struct header {
	uint32 size;
	uint32 seal; /* the size's complement while the block is in use */
};

static struct header *header_of(void *block)
{
	struct header *header = (struct header *)block - 1;

	if (header->seal != ~header->size)
		fault("bad free", "Free each block once, and write only inside it.",
		      "gave back %p, which is not a block that malloc has handed out", block);
	return header;
}

void *malloc(size_t size)
{
	struct header *header;

	if (size + sizeof *header < size)
		return NULL;
	header = (struct header *)getmem(size + sizeof *header);
	if (header == (struct header *)SYSERR)
		return NULL;
	*header = (struct header){ size, ~size };
	return header + 1;
}

void free(void *block)
{
	struct header *header;

	if (block == NULL)
		return;
	header = header_of(block);
	header->seal = header->size;
	freemem((char *)header, header->size + sizeof *header);
}

void *calloc(size_t count, size_t size)
{
	void *block = __builtin_mul_overflow(count, size, &size) ? NULL : malloc(size);

	return block != NULL ? memset(block, 0, size) : NULL;
}

void *realloc(void *block, size_t size)
{
	size_t old_size = block != NULL ? header_of(block)->size : 0;
	void *moved = malloc(size);

	if (moved != NULL && block != NULL) {
		memcpy(moved, block, old_size < size ? old_size : size);
		free(block);
	}
	return moved;
}

char *strdup(const char *text)
{
	size_t size = strlen(text) + 1;
	char *copy = malloc(size);

	return copy != NULL ? memcpy(copy, text, size) : NULL;
}
