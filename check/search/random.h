/* Random schedules, for when there are too many states to visit. */
#pragma once

#include <check/stepping/schedule.h>

/* Returns whether it found a failure, which is then in the schedule. */
bool search_at_random_until(uint32 deadline, uint32 first_state, struct schedule *schedule);
extern uint32 random_schedules;

/* It grows whenever a random run preempts in a way that none has before. */
extern uint32 places_reached;

/* Once a race has been found, only other failures are looked for. */
extern bool race_is_known;
