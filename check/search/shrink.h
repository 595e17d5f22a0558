/* Making a failing schedule simple. */
#pragma once

#include <check/stepping/schedule.h>

/* Replaces the schedule by a simpler one with the same failure. Returns false if it had to stop
 * before it had tried every change that it knows. */
bool shrink(struct schedule *schedule, uint32 first_state);
