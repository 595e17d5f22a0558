/* Processes that wait for ever while others run on. */
#pragma once

#include <check/stepping/schedule.h>

/* Whether the schedule's stuck processes are blocked in the present state, and stay so when the
 * others are left to run. It leaves the state as it was. Call it without a narrator. */
bool are_still_stuck(const struct schedule *schedule);

/* The same for a set of bits, with that many random runs of that length. */
bool stay_blocked(uint32 stuck, int32 runs, int32 length);

/* These look in the graph, which need not be complete, and return whether they have filled in the
 * schedule. The second finds a process, among that set of bits, that only some schedules leave
 * waiting. It uses what the first has worked out. */
bool find_cycle_of_waits(struct schedule *schedule);
bool find_unlucky_waiter(struct schedule *schedule, uint32 among);

/* For a random run: whether some processes wait for each other now, and a long run does not free
 * them. If so, and schedule is not NULL, it marks them there. */
bool is_stuck_in_cycle(struct schedule *schedule);

/* After a complete search that found nothing: names those that always end up waiting. */
void print_idle_processes(void (*record)(pid32 pid, const char *awaited));
