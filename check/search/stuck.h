/* Processes that wait for ever while others run on. */
#pragma once

#include <check/stepping/schedule.h>

/* Whether the schedule's stuck processes are blocked in the present state, and stay so when the
 * others are left to run. It leaves the state as it was. Call it without a narrator. */
bool are_still_stuck(const struct schedule *schedule);
