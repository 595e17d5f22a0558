/* The row at which a story goes wrong. */
#pragma once

#include <check/story/rows.h>

extern struct mark {
	struct row *row; /* NULL if there are no rows */
	enum {
		MARK_FAILURE,	 /* the failing step itself, for want of an earlier one */
		MARK_OVERTAKING, /* it uses what a preempted process was about to use */
		MARK_EARLY_WAKE,
		MARK_STALE_READ,
		MARK_NO_RETURN,
		MARK_BEFORE_LOOP
	} reason;
	struct row *preemption; /* for MARK_OVERTAKING */
	struct row *no_return;	/* what follows it only plays the failure out; or NULL */
} marked;

/* Also labels the sleeps that end early, if the failure needs that. */
void place_mark(enum verdict verdict);

void explain_mark(void);
