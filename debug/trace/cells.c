/* Keeps the cells (details.h) equal to the kernel's tables.
 *
 * It runs in the middle of kernel calls, also under the checker, so it calls nothing in system/.
 */
#include <debug/trace/details.h>
#include <sync/waiting.h>

_Static_assert(sizeof trace_details->cells / sizeof(int32) <= 0xffff,
	       "a cell needs a 16-bit index");

struct trace_details *trace_details;

void cells_init(void)
{
	for (pid32 pid = 0; pid < NPROC; pid++) {
		for (int32 cell = 0; cell < PROCESS_CELLS; cell++)
			trace_details->cells.of_process[pid][cell] = 0;
		trace_details->cells.of_process[pid][CELL_PROCESS] = NO_SUBJECT;
	}
	for (sid32 sem = 0; sem < NSEM; sem++) {
		trace_details->cells.of_semaphore[sem][CELL_SEMAPHORE] = NO_SUBJECT;
		trace_details->cells.of_semaphore[sem][CELL_COUNT] = 0;
	}
	trace_details->moment = trace_details->report_count = 0;
	trace_details->is_settled = false;
}

void cell_change(int32 *cell, int32 value)
{
	trace_details->changes[trace_details->moment++ % TRACE_CHANGES] =
		(struct trace_change){ cell - (int32 *)&trace_details->cells, *cell };
	*cell = value;
}

static int32 link_of(pid32 pid)
{
	if (proctab[pid].prstate == PR_ON_WAITABLE)
		return waiters[pid].next != NULL ? pid_of(waiters[pid].next) : EMPTY;
	/* A student's code may have broken the links. */
	if ((uint32)queuetab[pid].qnext >= NQENT || !is_queued(pid))
		return EMPTY;
	return queuetab[pid].qprev;
}

void cells_read_tables(pid32 limit, pid32 moving)
{
	struct trace_details *details = trace_details;

	for (pid32 pid = 0; pid < limit; pid++) {
		int32 *cells = details->cells.of_process[pid];
		int32 state = proctab[pid].prstate | (uint32)proctab[pid].prprio << 16;
		uint32 links = (uint16)queuetab[pid].qnext | (uint32)queuetab[pid].qprev << 16;

		/* A seeded run does this at every switch, so the usual case has to be short. */
		if ((state == cells[CELL_STATE] && links == details->links[pid] &&
		     (uint16)state != PR_ON_WAITABLE) ||
		    pid == moving)
			continue;
		details->links[pid] = links;
		cell_set(&cells[CELL_STATE], state);
		if (proctab[pid].prstate != PR_FREE)
			cell_set(&cells[CELL_LINK], link_of(pid));
	}
	details->is_settled = true;
}
