/* Replaying a schedule, and telling what happened. */
#pragma once

#include <check/stepping/schedule.h>

/* Returns false if the schedule does not fit. */
bool tell_story(const struct schedule *schedule, uint32 first_state);

/* Returns after a debugger has had the chance to stop at the failure. */
void show_failure_to_debugger(void);
