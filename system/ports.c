/* Ports: the bounded buffer, as a kernel service. The semaphore ptssem counts the free slots, and
 * ptrsem counts the messages. */
#include <core/scheduler.h>
#include <limits.h>
#include <xinu.h>

struct ptentry porttab[NPORTS];
static int32 latest_port = NPORTS - 1;

static struct ptentry *port_in_use(int32 port)
{
	return isbadport(port) || porttab[port].ptstate != PT_ALLOC ? NULL : &porttab[port];
}

/* There is one extra slot, because getmem refuses 0 bytes and a port may have no slots. */
static uint32 storage_size(int32 count)
{
	return (count + 1) * sizeof(umsg32);
}

static umsg32 take_oldest(struct ptentry *entry)
{
	umsg32 message = entry->slots[entry->oldest];

	entry->oldest = (entry->oldest + 1) % entry->ptmaxcnt;
	entry->held--;
	return message;
}

static void dismantle(struct ptentry *entry)
{
	resched_cntl(DEFER_START);
	entry->ptstate = PT_FREE;
	semdelete(entry->ptssem);
	semdelete(entry->ptrsem);
	freemem((char *)entry->slots, storage_size(entry->ptmaxcnt));
	resched_cntl(DEFER_STOP);
}

static bool8 assemble(struct ptentry *entry, int32 count)
{
	*entry = (struct ptentry){ .ptstate = PT_ALLOC, .ptmaxcnt = count };
	entry->ptssem = semcreate(count);
	entry->ptrsem = semcreate(0);
	entry->slots = (umsg32 *)getmem(storage_size(count));
	if (entry->ptssem == SYSERR || entry->ptrsem == SYSERR || entry->slots == (umsg32 *)SYSERR)
		dismantle(entry);
	return entry->ptstate == PT_ALLOC;
}

static void leave_limbo(struct ptentry *entry)
{
	void (*finish)(struct ptentry *) = entry->finish;

	entry->held = 0;
	entry->emptier = NULLPROC;
	entry->finish = NULL;
	finish(entry);
}

/* No other process can use a port in PT_LIMBO. So if the process that is emptying the port ends,
 * the kernel finishes its work. */
static void finish_for(enum event event, pid32 pid, int32 unused)
{
	for (struct ptentry *entry = porttab; entry < porttab + NPORTS; entry++) {
		if (entry->ptstate == PT_LIMBO && entry->emptier == pid)
			leave_limbo(entry);
	}
}

static struct listener exit_listener = { .events = EVENT_EXIT, .hear = finish_for };

syscall ptinit(int32 maxmsgs)
{
	return maxmsgs > 0 ? OK : SYSERR;
}

syscall ptcreate(int32 count)
{
	intmask mask;
	int32 port = SYSERR;

	if (count < 0 || count >= INT_MAX / (int32)sizeof(umsg32))
		return SYSERR;
	mask = disable();
	listener_add(&exit_listener);
	for (int32 tried = 0; port == SYSERR && tried < NPORTS; tried++) {
		latest_port = (latest_port + 1) % NPORTS;
		if (porttab[latest_port].ptstate == PT_FREE)
			port = latest_port;
	}
	if (port != SYSERR && !assemble(&porttab[port], count))
		port = SYSERR;
	restore(mask);
	return port;
}

syscall ptsend(int32 port, umsg32 message)
{
	intmask mask = disable();
	struct ptentry *entry = port_in_use(port);
	bool8 sent = entry != NULL && claim_unit(entry->ptssem) && entry->ptstate == PT_ALLOC;

	if (sent) {
		entry->slots[(entry->oldest + entry->held++) % entry->ptmaxcnt] = message;
		signal(entry->ptrsem);
	}
	restore(mask);
	return sent ? OK : SYSERR;
}

uint32 ptrecv(int32 port)
{
	intmask mask = disable();
	struct ptentry *entry = port_in_use(port);
	umsg32 message = SYSERR;

	if (entry != NULL && claim_unit(entry->ptrsem) && entry->ptstate == PT_ALLOC) {
		message = take_oldest(entry);
		signal(entry->ptssem);
	}
	restore(mask);
	return message;
}

int32 ptcount(int32 port)
{
	intmask mask = disable();
	struct ptentry *entry = port_in_use(port);
	int32 count = SYSERR;

	if (entry != NULL) {
		int32 free_slots = semcount(entry->ptssem);

		count = semcount(entry->ptrsem) + (free_slots < 0 ? -free_slots : 0);
	}
	restore(mask);
	return count;
}

static void refill(struct ptentry *entry)
{
	resched_cntl(DEFER_START);
	semreset(entry->ptssem, entry->ptmaxcnt);
	semreset(entry->ptrsem, 0);
	entry->ptstate = PT_ALLOC;
	resched_cntl(DEFER_STOP);
}

static syscall empty_then(int32 port, int32 (*dispose)(), void (*finish)(struct ptentry *))
{
	intmask mask = disable();
	struct ptentry *entry = port_in_use(port);

	if (entry != NULL) {
		/* dispose may block, so other processes must find the port closed meanwhile. */
		entry->ptstate = PT_LIMBO;
		entry->emptier = currpid;
		entry->finish = finish;
		while (entry->held > 0) {
			umsg32 message = take_oldest(entry);

			if (dispose != NULL)
				dispose(message);
		}
		leave_limbo(entry);
	}
	restore(mask);
	return entry != NULL ? OK : SYSERR;
}

syscall ptreset(int32 port, int32 (*dispose)())
{
	return empty_then(port, dispose, refill);
}

syscall ptdelete(int32 port, int32 (*dispose)())
{
	return empty_then(port, dispose, dismantle);
}

void ports_init(void)
{
	for (int32 port = 0; port < NPORTS; port++)
		porttab[port].ptstate = PT_FREE;
}
