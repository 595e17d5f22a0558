/* The trace: a ring of the latest events. tools/host/trace.py and web/view/bytes.js read the same
 * layouts. */
#pragma once

#include <process.h>
#include <stdbool.h>

#define TRACE_RECORDS 32768
#define TRACE_SUBJECTS 1024
#define NO_SUBJECT 0xffff
#define ADDED_STATE_ID (-2)

/* A process, semaphore or lock, from its first event to its end. */
struct trace_subject {
	char name[48];
	int32 id;  /* the pid or the semaphore; EMPTY for a lock; ADDED_STATE_ID for a state */
	int32 job; /* EMPTY unless it is a process */
};

enum trace_kind {
	TRACE_RUN,   /* subject */
	TRACE_READY, /* subject; value is a trace_reason; other is the waker */
	TRACE_BLOCK, /* subject; value is its state; other is what it waits for */
	TRACE_EXIT,  /* subject */
	TRACE_COUNT, /* other is a semaphore; value is its count */
	TRACE_TAKE,  /* subject; other is a lock */
	TRACE_DROP,
	TRACE_PRIORITY, /* subject; value is its new priority */
};

enum trace_reason {
	REASON_WOKEN,
	REASON_YIELDED,
	REASON_QUANTUM,
	REASON_PREEMPTED
};

struct trace_record {
	uint64 time; /* getticks() */
	int32 value;
	uint16 kind, subject, other;
	uint16 cpu; /* counting from 1; 0 if there is only one */
};

extern struct trace {
	struct trace_record *records;
	struct trace_subject *subjects;
	uint32 written; /* in total; only the latest TRACE_RECORDS are kept */
	uint32 subject_count;
	bool subjects_ran_out;
} trace;

/* Calls nest, and the outermost one empties the trace. Returns false if there is no memory for it.
 */
bool trace_start(void);
void trace_stop(void);

/* For the checker, whose trial runs are no part of the schedule that it replays. */
void trace_pause(bool pauses);

/* Whether the shell's trace command is recording, whatever the boot line asked for. */
bool trace_is_for_command(void);

/* Draws a lane for each process of a job, from the record of that number on. */
void trace_draw(uint32 first_record, int32 job);

/* Sends everything to the turnstile command. */
void trace_export(void);
