/* Clocks and sleeps. In the checker every clock stands at 0. */
#include "libc.h"
#include <date.h>
#include <posix/sys/time.h>

#define MILLISECOND 1000000 /* nanoseconds */

/* The calendar counts only seconds, so it is read once and the kernel's clock does the rest. */
static uint32 time_of_boot(void)
{
	static uint32 seconds;
	intmask mask = disable();

	if (seconds == 0 && getutime(&seconds) == OK)
		seconds -= clktime;
	restore(mask);
	return seconds;
}

static uint32 time_of_all_threads(void)
{
	static uint32 greatest; /* a process that has ended may have lost its entry */
	intmask mask = disable();
	uint32 sum = 0;

	for (pid32 pid = cpu_count; pid < NPROC; pid++)
		sum += proctab[pid].usage.cpu_ms;
	greatest = sum > greatest ? sum : greatest;
	restore(mask);
	return greatest;
}

static uint64 milliseconds_on(clockid_t clock)
{
	if (CHECKING)
		return 0;
	if (clock == CLOCK_PROCESS_CPUTIME_ID)
		return time_of_all_threads();
	if (clock == CLOCK_THREAD_CPUTIME_ID)
		return proctab[currpid].usage.cpu_ms;
	return (clock == CLOCK_REALTIME ? 1000ULL * time_of_boot() : 0) + ctr1000;
}

static bool is_clock(clockid_t clock)
{
	return clock >= CLOCK_REALTIME && clock <= CLOCK_MONOTONIC_RAW;
}

int posix_clock_gettime(clockid_t clock, struct timespec *result)
{
	uint64 now = milliseconds_on(clock);

	if (!is_clock(clock))
		return result_with_errno(EINVAL);
	*result = (struct timespec){ (time_t)(now / 1000), (long)(now % 1000) * MILLISECOND };
	return 0;
}

int posix_clock_getres(clockid_t clock, struct timespec *result)
{
	if (result != NULL)
		*result = (struct timespec){ 0, MILLISECOND };
	return result_with_errno(is_clock(clock) ? 0 : EINVAL);
}

int posix_timespec_get(struct timespec *result, int base)
{
	return base == TIME_UTC && posix_clock_gettime(CLOCK_REALTIME, result) == 0 ? base : 0;
}

int posix_gettimeofday(struct timeval *result, void *zone)
{
	uint64 now = milliseconds_on(CLOCK_REALTIME);

	if (result != NULL)
		*result = (struct timeval){ (time_t)(now / 1000), (long)(now % 1000) * 1000 };
	if (zone != NULL)
		*(struct timezone *)zone = (struct timezone){ 0 };
	return 0;
}

time_t posix_time(time_t *result)
{
	time_t now = (time_t)(milliseconds_on(CLOCK_REALTIME) / 1000);

	if (result != NULL)
		*result = now;
	return now;
}

clock_t posix_clock(void)
{
	return (clock_t)(milliseconds_on(CLOCK_PROCESS_CPUTIME_ID) * (CLOCKS_PER_SEC / 1000));
}

double posix_difftime(time_t end, time_t start)
{
	return (double)end - (double)start;
}

static bool is_valid(const struct timespec *time)
{
	return time->tv_nsec >= 0 && time->tv_nsec < NANOSECONDS;
}

/* It rounds up. */
static long long in_milliseconds(const struct timespec *time)
{
	return 1000LL * time->tv_sec + (time->tv_nsec + MILLISECOND - 1) / MILLISECOND;
}

deadline_t deadline_at(const struct timespec *time, clockid_t clock)
{
	deadline_t deadline = in_milliseconds(time);

	if (!is_valid(time))
		return BAD_DEADLINE;
	if (clock == CLOCK_REALTIME && !CHECKING)
		deadline -= 1000LL * time_of_boot();
	return deadline > 0 && !CHECKING ? deadline : 0;
}

int posix_nanosleep(const struct timespec *length, struct timespec *left)
{
	if (!is_valid(length) || length->tv_sec < 0)
		return result_with_errno(EINVAL);
	sleep_for(in_milliseconds(length));
	return 0;
}

int posix_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
			  struct timespec *left)
{
	long long length = in_milliseconds(time);

	if (!is_clock(clock) || !is_valid(time) || time->tv_sec < 0)
		return EINVAL;
	if (flags & TIMER_ABSTIME)
		length -= (long long)milliseconds_on(clock);
	sleep_for(length > 0 ? length : 0);
	return 0;
}

int posix_usleep(useconds_t microseconds)
{
	sleep_for(microseconds / 1000 + (microseconds % 1000 != 0));
	return 0;
}

unsigned posix_sleep(unsigned seconds)
{
	sleep_for(1000ULL * seconds);
	return 0;
}
