/* The record of a replayed schedule. */
#pragma once

#include <check/stepping/narrator.h>
#include <check/story/cast.h>
#include <check/story/fences.h>
#include <debug/symbols.h>

#define MAX_ROWS 100000
#define LABEL_SIZE 64
#define SPURIOUS_WAKE "spurious wake-up"

struct row {
	enum row_kind {
		ROW_ACCESS,
		ROW_TEXT,
		ROW_CALL,
		ROW_PREEMPTED, /* with the access or the call that was to come next */
		ROW_BLOCKS,
		ROW_SLEEPS,
		ROW_WAKES,
		ROW_ENDS,
		ROW_LOOP
	} kind;
	pid32 pid;
	uint32 site;
	struct actor *actor;
	uint32 hooks;  /* that the process has passed, this one included */
	uint32 object; /* the address of what it uses, by which rows conflict; or 0 */
	struct hook hook;
	uint64 before, after;
	uint32 owner_pc, owner_frame; /* for a local variable, the call that it belongs to */
	const char *function;	      /* of a call; text then holds its argument */
	struct actor *target, *woken; /* the call's argument, and a process that it woke */
	bool is_argument;	      /* it reads what the next row's call is given */
	bool is_pending;	      /* the process was about to do it */
	bool is_failure;	      /* it shows the failure, or how that came about */
	struct buffering buffering;
	struct {
		uint32 moment, events; /* see debug/trace/details.h */
		uint32 printed;
	} traced; /* how far a trace had come; for a call, when it was over */

	/* Set by choose_rows. */
	bool is_hidden;
	bool is_noise;	    /* not even --full shows it */
	bool is_in_gap;	    /* it is hidden, and the table says so at that place */
	bool is_irrelevant; /* the failure does not depend on it */
	bool is_folded;	    /* the row before it stands for both */
	bool is_routine;    /* it takes or releases a lock that nobody else wanted */
	bool is_update;	    /* a read and a write */
	bool blocks;	    /* the call does */
	int32 steps_before; /* that a gap stands for */

	char text[LABEL_SIZE];
};

extern struct row *rows, *loop_row;
extern int32 row_count;
extern bool rows_ran_out;
extern bool will_wake_spuriously[NPROC]; /* from the wait that it is in */

#define for_each_row(each) for (struct row *each = rows; each < rows + row_count; each++)

struct row *add_row(pid32 pid, uint32 site);

struct row *record_access(pid32 pid, const struct hook *hook, struct call_frame frame);
void record_preemption(pid32 pid);
void record_hook(const struct hook *hook, struct call_frame frame);

/* Reads what the latest write has left, or sees whom the latest call has woken. */
void finish_row(void);

/* Each name in the list has a space before and after it. */
bool is_listed(const char *name, const char *list);
bool is_call_of(const struct row *row, const char *list);

/* Whether it is an ordinary access to something that no other process changes or uses. */
bool is_private(const struct row *row);

bool row_writes(const struct row *row);

/* Whether the order of the two could matter. */
bool rows_conflict(const struct row *a, const struct row *b);

/* The next row of the same process that is not hidden, or NULL. */
struct row *next_of_actor(struct row *row);

/* Its line is 0 if it has none. */
struct source_line line_of(const struct row *row);
