/* The time of day, in microseconds. */
#pragma once

#include "../time.h"

struct timeval {
	time_t tv_sec;
	suseconds_t tv_usec;
};

struct timezone {
	int tz_minuteswest, tz_dsttime;
};

int gettimeofday(struct timeval *result, void *zone);

#define timersub(end, start, result) \
	do { \
		long __microseconds = (end)->tv_usec - (start)->tv_usec; \
		(result)->tv_sec = (end)->tv_sec - (start)->tv_sec - (__microseconds < 0); \
		(result)->tv_usec = __microseconds + 1000000 * (__microseconds < 0); \
	} while (0)
