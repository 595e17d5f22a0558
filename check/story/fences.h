/* The store buffers' part in a story: which writes were seen late, and where a fence belongs. */
#pragma once

#include <check/stepping/narrator.h>

/* What a row has to do with the store buffers. */
struct buffering {
	enum buffering_kind {
		NOT_LATE,
		IS_MISSED, /* another process used the variable while this write waited */
		IS_BEHIND, /* it waited in the same buffer as such a write */
		IS_STALE,  /* a read that missed a write */
		ARRIVES,   /* a write that was late reaches memory */
	} kind;
	int32 missed_by; /* the number of the first row that missed it */
	int32 left_at;	 /* the number of rows when it left the buffer; 0 while it is there */
};

/* Called for each hook of a replay, once it has its row. */
void follow_store_buffers(const struct hook *hook, struct call_frame frame);

/* Call the first at the end of the replay, before any row is left out. */
void find_missing_fences(void);
void explain_missing_fences(void);
