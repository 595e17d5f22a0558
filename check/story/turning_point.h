/* Where a failing schedule goes wrong, found by trying what else could have happened. */
#pragma once

#include <check/stepping/schedule.h>

/* A point in the life of a process, by the hooks that it has passed. pid is NULLPROC for none. */
struct moment {
	pid32 pid;
	uint32 hooks;
	bool is_wake;
};

#define MOST_EARLY_WAKES 64

extern struct turning_point {
	struct moment no_return; /* the move after which every schedule that was tried fails */
	struct moment early_wakes[MOST_EARLY_WAKES];
	int32 early_wake_count;
	bool needs_early_wake;
} turning_point;

/* The result depends only on the schedule, so that a replay tells the same story. */
void find_turning_point(const struct schedule *schedule, uint32 first_state);
