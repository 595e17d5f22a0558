/* The time of day, in seconds since the start of 1970.
 * One name stands on each line, so that a program can have its own (tools/host/optional_names.py).
 */
#pragma once

#include <kernel.h>

#define SECPERMN 60
#define SECPERHR 3600
#define SECPERDY 86400
#define isleap(year) ((year) % 4 == 0) /* right from 1901 to 2099 */

/* Hours west of Greenwich. The machine's own zone is UTC. */
#define ZONE_EST 5
#define ZONE_CST 6
#define ZONE_MST 7
#define ZONE_PST 8
#define TIMEZONE 0
#define utim2ltim(seconds) (seconds)
#define ltim2utim(seconds) (seconds)

/* Both store the time in *now. */
status gettime(uint32 *now);
status getutime(uint32 *now);

/* Writes 21 bytes, as in "Jan  1 2000  0:00:00". */
status ascdate(uint32 seconds, char *text);
