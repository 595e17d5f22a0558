/* Reading the jobs of an exercise. */
#include "gantt.h"
#include <ctype.h>
#include <shell.h>
#include <stdlib.h>
#include <string.h>

#define LOWEST_RANK 999

static __attribute__((noreturn)) void refuse(const char *text, const char *problem)
{
	command_error("gantt: \"%s\": %s", text, problem);
	command_fail();
}

static int32 read_number(const char *text, const char **next, int32 least, int32 most,
			 const char *problem)
{
	long number = isdigit(**next) ? strtol(*next, (char **)next, 10) : -1;

	if (number < least || number > most || !strchr(",:", **next))
		refuse(text, problem);
	return number;
}

/* No policy leaves the processor idle while a job is ready, so no run can take longer than this. */
static int32 longest_possible_run(void)
{
	int32 last_arrival = 0, work = 0;

	for (const struct job *job = exercise.jobs; job < exercise.jobs + exercise.count; job++) {
		if (job->arrival > last_arrival)
			last_arrival = job->arrival;
		for (int32 i = 0; i < job->burst_count; i++)
			work += job->bursts[i];
	}
	return last_arrival + work;
}

void add_job(const char *text)
{
	static const char form[] = "a job is NAME:ARRIVAL:BURST[:RANK], as in P1:0:24";
	struct job *job = &exercise.jobs[exercise.count];
	size_t length = strcspn(text, ":");
	const char *next = text + length;

	if (exercise.count == MAX_JOBS)
		refuse(text, "too many jobs: the limit is 64");
	if (length == 0 || *next++ != ':')
		refuse(text, form);
	if (length >= PNMLEN)
		refuse(text, "a name has at most 15 characters");
	*job = (struct job){ .rank = 1 };
	memcpy(job->name, text, length);
	for (const struct job *other = exercise.jobs; other < job; other++) {
		if (strcmp(other->name, job->name) == 0)
			refuse(text, "another job has that name");
	}
	job->arrival = read_number(text, &next, 0, MAX_TIME,
				   "the arrival must be a whole number from 0 to 10000");
	if (*next != ':')
		refuse(text, form);
	do {
		if (job->burst_count == MAX_BURSTS)
			refuse(text, "too many bursts: the limit is 41");
		next++;
		job->bursts[job->burst_count++] = read_number(
			text, &next, 1, MAX_TIME, "a burst must be a whole number from 1 to 10000");
	} while (*next == ',');
	if (job->burst_count % 2 == 0)
		refuse(text, "bursts alternate CPU and I/O, and must end with CPU");
	if (*next++ == ':') {
		job->rank = read_number(text, &next, 0, LOWEST_RANK,
					"the rank must be a whole number up to 999");
		if (*next != '\0')
			refuse(text, form);
	}
	exercise.count++;
	if (longest_possible_run() > MAX_TIME)
		refuse(text, "the exercise is too long: the limit is 10000 units in all");
}
