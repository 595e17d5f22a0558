/* What the trace keeps for the view (web/view), beyond its events. bytes.js reads the same layouts.
 *
 * The cells are a copy of the parts of the kernel's tables that the view draws. Whenever a cell
 * changes, its old value goes into a ring. So the view can go back from the final copy to any
 * earlier moment, even after a ring has overflowed. A moment is the number of changes so far.
 */
#pragma once

#include <trace.h>
#include <waitable.h>

#define TRACE_CHANGES (8 * TRACE_RECORDS)
#define TRACE_SITES 2048
#define TRACE_REPORTS 64
#define NOT_YET_USED 0xfffe /* in place of the subject of a semaphore that has had no event */

enum process_cell {
	CELL_PROCESS, /* its subject */
	CELL_STATE,   /* prstate, with prprio in the upper half */
	CELL_LINK,    /* qprev, or the waiter behind it at a lock; EMPTY if there is none */
	CELL_AWAITED, /* the subject that it last blocked on */
	CELL_DUE,     /* ctr1000 at the end of its latest sleep */
	CELL_CPU,
	CELL_ARRIVAL, /* orders the waiters for an object that has no queue (stand_ins.h); else 0 */
	PROCESS_CELLS
};

enum semaphore_cell {
	CELL_SEMAPHORE, /* its subject */
	CELL_COUNT,
	SEMAPHORE_CELLS
};

/* Each record has one. */
struct __attribute__((packed)) trace_context {
	uint32 moment;	/* before the event */
	uint32 site;	/* where the running process is in its program, or 0 */
	uint32 clock;	/* ctr1000 */
	uint32 printed; /* bytes */
	uint16 running; /* a subject */
	uint16 event;
	bool is_settled; /* the cells agreed with the tables at that moment */
	bool is_in_handler;
};

struct __attribute__((packed)) trace_change {
	uint16 cell;
	int32 old_value;
};

struct __attribute__((packed)) trace_report {
	uint64 began, ended; /* getticks() */
	uint32 events;	     /* how many came before it */
	uint32 site;
	uint32 printed; /* bytes, with its own */
	uint16 kind, subject;
	char what[48], detail[200];
};

struct trace_lock {
	const void *address;
	const struct waitable_kind *kind;
	bool is_described;
};

struct trace_details {
	struct {
		int32 of_process[NPROC][PROCESS_CELLS];
		int32 of_semaphore[NSEM][SEMAPHORE_CELLS];
	} cells;
	uint32 links[NPROC]; /* qnext and qprev, as they were last read */
	uint32 moment;
	bool is_settled;
	struct trace_lock locks[TRACE_SUBJECTS];
	uint32 sites[TRACE_SITES]; /* room for the export to sort them in */
	uint32 report_count;	   /* in total; only the latest TRACE_REPORTS are kept */
	struct trace_report reports[TRACE_REPORTS];
	struct trace_context contexts[TRACE_RECORDS];
	struct trace_change changes[TRACE_CHANGES];
};

extern struct trace_details *trace_details;

void cells_init(void);
void cell_change(int32 *cell, int32 value);

static inline void cell_set(int32 *cell, int32 value)
{
	if (*cell != value)
		cell_change(cell, value);
}

/* Copies the state and the place of each process below limit, except one that is on the move. */
void cells_read_tables(pid32 limit, pid32 moving);

/* Names a lock as the reports do, if it is an object of POSIX. */
void describe_stand_in(uint16 subject);

/* Reads the tables, and returns the moment; 0 if there is no trace. */
uint32 trace_moment(void);

/* Like calling_site, but quick enough to call at every event. It starts from that frame. */
uint32 site_by_frame_pointers(const void *innermost);

/* The checker supplies this. It returns whether its hooks were on. */
bool __check_switch_hooks(bool are_on);
