/* Commands about time. */
#include <calendar.h>
#include <ctype.h>
#include <shell.h>
#include <xinu.h>

#define LONGEST_SLEEP 1000000 /* seconds */

static shellcmd uptime(int32 nargs, char *args[])
{
	uint32 now = ctr1000, seconds = now / 1000;

	printf("up %u:%02u:%02u.%03u, %d processes\n", seconds / 3600, seconds / 60 % 60,
	       seconds % 60, now % 1000, prcount);
	return SHELL_OK;
}

COMMAND(uptime, NULL, "show the time since boot", uptime);

static shellcmd date(int32 nargs, char *args[])
{
	struct calendar_time now = calendar_now();

	printf("%d-%02d-%02d %02d:%02d:%02d UTC\n", now.year, now.month, now.day, now.hour,
	       now.minute, now.second);
	return SHELL_OK;
}

COMMAND(date, NULL, "show the date and time", date);

static shellcmd sleep_for(int32 nargs, char *args[])
{
	const char *next = args[1];
	int32 seconds = 0, milliseconds = 0;
	bool any_digit = isdigit(next[next[0] == '.']);

	for (; isdigit(*next) && seconds <= LONGEST_SLEEP; next++)
		seconds = 10 * seconds + *next - '0';
	if (*next == '.') {
		for (int32 place = 100; isdigit(*++next); place /= 10)
			milliseconds += place * (*next - '0');
	}
	if (!any_digit || *next != '\0' || seconds > LONGEST_SLEEP)
		return command_error("sleep: \"%s\" is not a number of seconds from 0 to %d",
				     args[1], LONGEST_SLEEP);
	sleepms(1000 * seconds + milliseconds);
	return SHELL_OK;
}

COMMAND(sleep, "SECONDS", "wait that long, as in sleep 2 or sleep 0.25", sleep_for, 1, 1,
	.is_job = true);
