/* Pools of equal buffers. */
#pragma once

#include <kernel.h>

#define BP_MINB 8
#define BP_MAXB 8192
#define BP_MAXN 2048

struct bpentry {
	void *bpnext; /* the first free buffer */
	sid32 bpsem;  /* counts free buffers */
	uint32 bpsize;

	char *start, *end;
};

extern struct bpentry buftab[NBPOOLS];
extern bpid32 nbpools;

bpid32 mkbufpool(int32 bufsize, int32 count);

/* Blocks while the pool is empty. Returns (char *)SYSERR for a bad pool. */
char *getbuf(bpid32 pool);

/* Returns SYSERR for anything but a buffer that is in use. */
syscall freebuf(char *buffer);
