/* The record of a replayed schedule. */
#pragma once

#include <check/stepping/narrator.h>
#include <check/story/fences.h>

#define MAX_ROWS 100000
#define LABEL_SIZE 64

struct row {
	enum {
		ROW_ACCESS,
		ROW_TEXT,
		ROW_LOOP
	} kind;
	pid32 pid;
	uint32 site;
	struct hook hook;
	uint64 before, after;
	uint32 owner_pc, owner_frame; /* for a local variable, the call that it belongs to */
	bool is_pending;	      /* the process was about to do it */
	struct buffering buffering;
	char text[LABEL_SIZE];
};

extern struct row *rows;
extern int32 row_count;
extern bool rows_ran_out;

struct row *add_row(pid32 pid, uint32 site);

struct row *record_access(pid32 pid, const struct hook *hook, struct call_frame frame);

/* Reads what the latest write has left. */
void finish_row(void);

/* Each name in the list has a space before and after it. */
bool is_listed(const char *name, const char *list);

void record_hook(const struct hook *hook, struct call_frame frame);
