/* Dates, and their text. Local time is UTC. */
#include "libc.h"
#include <posix/time.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DAY 86400 /* seconds */
#define THURSDAY 4
#define DATE_SIZE sizeof "Thu Jan  1 00:00:00 1970\n"

/* All threads share these results. They are on the heap, where the checker sees races. */
static struct {
	struct tm date;
	char text[DATE_SIZE];
} * latest;

void prepare_dates(void)
{
	latest = calloc(1, sizeof *latest);
}

static const char *const weekdays[] = { "Sunday",   "Monday", "Tuesday", "Wednesday",
					"Thursday", "Friday", "Saturday" };
static const char *const months[] = { "January",   "February", "March",	   "April",
				      "May",	   "June",     "July",	   "August",
				      "September", "October",  "November", "December" };

/* Within the range of a time_t, every fourth year is a leap year. */
static int days_in_month(int year, int month)
{
	static const char days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month] + (month == 1 && year % 4 == 0);
}

struct tm *posix_gmtime_r(const time_t *time, struct tm *date)
{
	unsigned long seconds = *time;
	int days = (int)(seconds / DAY);

	*date = (struct tm){ (int)(seconds % 60), (int)(seconds / 60 % 60),
			     (int)(seconds / 3600 % 24), .tm_year = 70,
			     .tm_wday = (days + THURSDAY) % 7 };
	for (; days >= 365 + (date->tm_year % 4 == 0); date->tm_year++)
		days -= 365 + (date->tm_year % 4 == 0);
	date->tm_yday = days;
	for (; days >= days_in_month(date->tm_year, date->tm_mon); date->tm_mon++)
		days -= days_in_month(date->tm_year, date->tm_mon);
	date->tm_mday = days + 1;
	return date;
}

struct tm *posix_gmtime(const time_t *time)
{
	return posix_gmtime_r(time, &latest->date);
}

struct tm *posix_localtime_r(const time_t *time, struct tm *date)
{
	return posix_gmtime_r(time, date);
}

struct tm *posix_localtime(const time_t *time)
{
	return posix_gmtime(time);
}

/* The conversions that stand for several others. */
static const char *expansion_of(char letter)
{
	switch (letter) {
	case 'c':
		return "%a %b %e %T %Y";
	case 'D':
	case 'x':
		return "%m/%d/%y";
	case 'F':
		return "%Y-%m-%d";
	case 'R':
		return "%H:%M";
	case 'T':
	case 'X':
		return "%H:%M:%S";
	default:
		return NULL;
	}
}

static int convert(char *text, size_t size, char letter, const struct tm *date)
{
	static const char two_digits[] = "SMHIdmy";
	const int numbers[] = { date->tm_sec,	    date->tm_min,
				date->tm_hour,	    (date->tm_hour + 11) % 12 + 1,
				date->tm_mday,	    date->tm_mon + 1,
				date->tm_year % 100 };
	const char *place = strchr(two_digits, letter);
	int width = letter == 'a' || letter == 'b' ? 3 : (int)sizeof "September";

	if (place != NULL)
		return snprintf(text, size, "%02d", numbers[place - two_digits]);
	if (letter == 'a' || letter == 'A')
		return snprintf(text, size, "%.*s", width, weekdays[date->tm_wday % 7u]);
	if (letter == 'b' || letter == 'B')
		return snprintf(text, size, "%.*s", width, months[date->tm_mon % 12u]);
	if (letter == 'Y' || letter == 'e')
		return snprintf(text, size, "%2d",
				letter == 'Y' ? 1900 + date->tm_year : date->tm_mday);
	if (letter == 'p' || letter == 'Z')
		return snprintf(text, size,
				letter == 'Z'	     ? "UTC"
				: date->tm_hour < 12 ? "AM"
						     : "PM");
	return snprintf(text, size, letter == '%' ? "%c" : "%%%c", letter);
}

size_t posix_strftime(char *text, size_t size, const char *format, const struct tm *date)
{
	size_t length = 0;

	for (; *format != '\0' && length < size; format++) {
		if (*format != '%' || format[1] == '\0')
			text[length++] = *format;
		else if (expansion_of(*++format) == NULL)
			length += convert(text + length, size - length, *format, date);
		else
			length += posix_strftime(text + length, size - length,
						 expansion_of(*format), date)
					  ?: size;
	}
	if (length >= size)
		return 0;
	text[length] = '\0';
	return length;
}

char *posix_asctime_r(const struct tm *date, char *text)
{
	return posix_strftime(text, DATE_SIZE, "%c\n", date) > 0 ? text : NULL;
}

char *posix_asctime(const struct tm *date)
{
	return posix_asctime_r(date, latest->text);
}

char *posix_ctime_r(const time_t *time, char *text)
{
	struct tm date;

	return posix_asctime_r(posix_gmtime_r(time, &date), text);
}

char *posix_ctime(const time_t *time)
{
	return posix_asctime(posix_gmtime(time));
}
