/* What every part of the checker shares: the options, the verdicts and the time. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

#define NONE 0xffffffff

enum verdict {
	NO_FAILURE,
	ASSERTION,
	FAULT,
	DEADLOCK,
	EXCLUSION, /* two processes in the critical section; reported as an assertion */
	LIVELOCK,
	STARVATION,
	RACE,
	STUCK, /* some processes wait for ever while others run; reported as a deadlock */
};

#define LATEST_TOKEN_VERSION 2

extern struct check_options {
	int32 token_version; /* an earlier one only while a token of it is replayed */
	bool any_priority, unreduced, lists_output;
	bool keeps_calls_apart; /* slower, but the schedules read better */
	bool is_tso;
	bool has_buffers;      /* under TSO, once the search without store buffers is over */
	bool tells_everything; /* --full */
	bool sends_record;     /* for --json */
	uint32 milliseconds, max_states;
	int32 page_width; /* of a story, in columns */
} options;

/* Why the search, even if it ends, cannot say ok; NULL if it can. */
extern const char *inconclusive_reason;

/* Whether the program reads a clock. A loop that seems endless may then be waiting for it. */
extern bool depends_on_time;
void depend_on_time(const char *reason);

/* Reads the boot command line, and starts the clock. */
void options_init(void);
uint32 milliseconds_used(void);

/* Ends the search at once, for that reason, by calling on_abandon. */
void abandon_search(const char *reason) __attribute__((noreturn));
extern void (*on_abandon)(void);
extern bool search_was_abandoned;
