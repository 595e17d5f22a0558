/* The run as a whole: how it ends, and with what status. */
#pragma once

#include <kernel.h>

enum run_status {
	RUN_FINE = 0,
	RUN_FAILED = 1,
	RUN_BAD_USAGE = 2,
	RUN_STUCK = 3,
	RUN_INCONCLUSIVE = 4,
	RUN_TIMED_OUT = 124,
};

/* Remembers that something went wrong. The first such status is the run's. */
void run_note(enum run_status outcome);

/* Drains the console and powers off. */
void run_finish(void) __attribute__((noreturn));

/* Ends the run once every process has ended or can never run again. It waits for at most 10
 * seconds, or for the boot option patience=MS. It names each process that it stops. */
void run_wind_down(void);
bool8 run_is_winding_down(void);

/* Names the processes that are left, and finishes. */
void run_stop(const char *reason) __attribute__((noreturn));

/* Says that the process is about to be stopped, and why. */
void announce_stop(pid32 pid, const char *reason);
