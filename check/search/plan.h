/* Plans: schedules that are followed as far as the kernel allows, however they have been edited. */
#pragma once

#include <check/search/trial.h>

#define MOST_GATES 16

struct plan {
	struct turn {
		move choice;
		bool is_preempted; /* if not, the process runs on until it stops by itself */
		bool may_wake_early;
		int32 moves;
	} * turns;
	int32 length;
	bool is_patient; /* no sleep may end early, whatever the turns say */

	/* Beyond the turns, each of these places preempts one process that comes to it. */
	uint32 gates[MOST_GATES];
	int32 gate_count;
	uint32 seed; /* unless it is 0, chance decides who runs and who is stopped at a gate */
};

/* Adds a move of a trial to the end of the plan. */
void extend_plan(struct plan *plan, const struct trial_move *made);

/* Makes a trial, with natural moves wherever the plan has none that is allowed, and uses the plan
 * up. Returns how many moves the plan decided if the trial reaches the goal, or else -1. */
int32 follow_plan(struct plan *plan, int32 most_moves, int32 most_preemptions,
		  struct schedule *schedule);
