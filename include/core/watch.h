/* Watching the core from outside: its switches, its clock and its tables (system/watch).
 * The core does not have to announce anything for these to work. */
#pragma once

#include <event.h>
#include <stdbool.h>

/* Why the running process is about to lose the processor, if it is not blocking. */
extern enum switch_cause {
	CAUSE_PREEMPTION, /* another process has become ready */
	CAUSE_YIELD,
	CAUSE_QUANTUM,
} switch_cause;

/* The place in proctab, in bytes, of the process that the latest switch chose. */
extern uint32 leaving_entry;
void announce_switch(uint32 old_entry);

#define STATE_EVENTS (EVENT_CREATE | EVENT_WAKE | EVENT_BLOCK | EVENT_EXIT)

extern struct listener *first_listener;

/* Notes that the listeners have heard of a change of state, so that they do not hear it twice. */
void note_announced(enum event event, int32 subject, int32 detail);

/* The state of each process, as the listeners last heard it. A running one counts as PR_READY. */
extern uint16 known_state[NPROC];
extern pid32 highest_known_pid;
void set_known_state(pid32 pid, uint16 state);

/* These read proctab, and announce the changes of state that the core has not. The first two leave
 * out the processes that have ended, because clearing up after those is not safe inside resched. */
void notice_change_of(pid32 pid);
void notice_changes(void);
void notice_changes_and_exits(void);

/* Whether a student's interrupt handler may wake a process in a way that no table foretells. */
bool may_wake_unforeseen(void);

/* Starts the clock's interrupt. */
void clock_start(void);

/* Runs each millisecond. It does the accounting, calls the listeners, and then calls clkhandler. */
void clock_tick(void);

/* Like run_as_handler, for a handler that may set switch_cause. */
void run_as_clock_handler(void (*handler)(void));

/* Leaves a stretch of the time-stamp counter out of getticks(). */
void discount_ticks(uint64 ticks);

/* The checker keeps this off while it searches, since it goes back and forth in time. */
extern bool is_watching_tables;
