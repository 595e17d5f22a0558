/* The heap. */
#pragma once

#include <kernel.h>

#define PAGE_SIZE 4096

#define roundmb(x) ((char *)(((uint32)(x) + 7) & ~7u))
#define truncmb(x) ((char *)((uint32)(x) & ~7u))

struct memblk {
	struct memblk *mnext;
	uint32 mlength;
};

extern struct memblk memlist; /* mlength is the total of the free blocks */
extern void *minheap;	      /* the heap's first byte */
extern void *maxheap;	      /* and its last */

/* Returns the lowest block that fits, or (char *)SYSERR. */
char *getmem(uint32 nbytes);

/* Returns SYSERR for a block that is misaligned, outside the heap, or partly free already. */
syscall freemem(char *block, uint32 nbytes);

/* The same calls for the top of the heap. A stack is identified by the address of its highest word.
 */
char *getstk(uint32 nbytes);
syscall freestk(char *top, uint32 nbytes);
