/* Buffer pools. A word before each buffer links it to the next free one, or marks it as taken. */
#include <core/scheduler.h>
#include <xinu.h>

struct header {
	struct header *next;
};

#define TAKEN ((struct header *)SYSERR)

struct bpentry buftab[NBPOOLS];
bpid32 nbpools;

static uint32 stride(const struct bpentry *entry)
{
	return sizeof(struct header) + entry->bpsize;
}

static void push(struct bpentry *entry, struct header *header)
{
	header->next = entry->bpnext;
	entry->bpnext = header;
}

static bool8 assemble(struct bpentry *entry, int32 bufsize, int32 count)
{
	*entry = (struct bpentry){ .bpsize = (bufsize + 3) & ~3, .bpsem = semcreate(count) };
	if (entry->bpsem == SYSERR)
		return FALSE;
	entry->start = getmem(count * stride(entry));
	if (entry->start == (char *)SYSERR) {
		semdelete(entry->bpsem);
		return FALSE;
	}
	entry->end = entry->start + count * stride(entry);
	while (count-- > 0)
		push(entry, (struct header *)(entry->start + count * stride(entry)));
	return TRUE;
}

bpid32 mkbufpool(int32 bufsize, int32 count)
{
	intmask mask = disable();
	bpid32 pool = SYSERR;

	if (bufsize >= BP_MINB && bufsize <= BP_MAXB && count >= 1 && count <= BP_MAXN &&
	    nbpools < NBPOOLS && assemble(&buftab[nbpools], bufsize, count))
		pool = nbpools++;
	restore(mask);
	return pool;
}

char *getbuf(bpid32 pool)
{
	intmask mask = disable();
	char *buffer = (char *)SYSERR;

	if (pool >= 0 && pool < nbpools && claim_unit(buftab[pool].bpsem)) {
		struct header *header = buftab[pool].bpnext;

		buftab[pool].bpnext = header->next;
		header->next = TAKEN;
		buffer = (char *)(header + 1);
	}
	restore(mask);
	return buffer;
}

static struct bpentry *pool_of(const char *header)
{
	for (struct bpentry *entry = buftab; entry < buftab + nbpools; entry++) {
		if (header >= entry->start && header < entry->end)
			return (header - entry->start) % stride(entry) == 0 ? entry : NULL;
	}
	return NULL;
}

syscall freebuf(char *buffer)
{
	intmask mask = disable();
	struct header *header = (struct header *)buffer - 1;
	struct bpentry *entry = pool_of((char *)header);
	bool8 valid = entry != NULL && header->next == TAKEN;

	if (valid) {
		announce(EVENT_FREE, (int32)buffer, (int32)entry->bpsize);
		push(entry, header);
		signal(entry->bpsem);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}
