/* What it means for a trial to go wrong in the same way as a given schedule. */
#pragma once

#include <check/search/trial.h>

/* Retraces the schedule into a trial and a copy, and takes its failure as the goal. Of a schedule
 * that repeats, the trial keeps the moves before the loop. Returns false if it could not follow. */
bool set_goal(const struct schedule *schedule, struct schedule *copy);

/* To be asked after each move of a trial. */
bool is_at_goal(void);

/* Adds the loop, the verdict and so on to the schedule of a trial that is at the goal. */
bool complete_schedule(void);
