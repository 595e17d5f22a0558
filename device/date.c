/* The time of day as the textbook has it: seconds since the start of 1970. */
#include <calendar.h>
#include <date.h>
#include <stdio.h>

#define FIRST_YEAR 1970

static uint32 seconds_in_month(int32 year, int32 month)
{
	static const byte days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return SECPERDY * (days[month - 1] + (month == 2 && isleap(year) && year != 2100));
}

status getutime(uint32 *now)
{
	struct calendar_time time = calendar_now();
	uint32 seconds = (time.day - 1) * SECPERDY + time.hour * SECPERHR + time.minute * SECPERMN +
			 time.second;

	for (int32 year = FIRST_YEAR; year <= time.year; year++) {
		for (int32 month = 1; month <= (year < time.year ? 12 : time.month - 1); month++)
			seconds += seconds_in_month(year, month);
	}
	*now = seconds;
	return OK;
}

status gettime(uint32 *now)
{
	return getutime(now);
}

status ascdate(uint32 seconds, char *text)
{
	static const char names[][4] = { "Jan", "Feb", "Mar", "Apr", "May", "Jun",
					 "Jul", "Aug", "Sep", "Oct", "Nov", "Dec" };
	int32 year = FIRST_YEAR, month = 1;

	while (seconds >= seconds_in_month(year, month)) {
		seconds -= seconds_in_month(year, month);
		year += month == 12;
		month = month % 12 + 1;
	}
	sprintf(text, "%s %2u %d %2u:%02u:%02u", names[month - 1], seconds / SECPERDY + 1, year,
		seconds % SECPERDY / SECPERHR, seconds % SECPERHR / SECPERMN, seconds % SECPERMN);
	return OK;
}
