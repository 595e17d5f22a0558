/* The chart and the figures of an exercise that has been run. */
#include "gantt.h"
#include <stdio.h>

#define LINE_WIDTH 78
#define CHART_WIDTH 60

static int32 rounded_hundredths(int32 sum, int32 count)
{
	return (200 * sum + count) / (2 * count);
}

static int32 end_of_stretch(int32 start)
{
	int32 end = start;

	while (end < exercise.length && exercise.timeline[end] == exercise.timeline[start])
		end++;
	return end;
}

struct figures figures_of_run(void)
{
	struct figures sums = { 0 };

	for (const struct job *job = exercise.jobs; job < exercise.jobs + exercise.count; job++) {
		sums.waiting += job->waiting;
		sums.turnaround += job->finish - job->arrival;
		sums.response += job->first_run - job->arrival;
		sums.utilization += job->cpu;
	}
	for (int32 time = end_of_stretch(0); time < exercise.length; time = end_of_stretch(time))
		sums.switches++;
	return (struct figures){ rounded_hundredths(sums.waiting, exercise.count),
				 rounded_hundredths(sums.turnaround, exercise.count),
				 rounded_hundredths(sums.response, exercise.count),
				 rounded_hundredths(100 * sums.utilization, exercise.length),
				 sums.switches };
}

static const char *name_at(int32 time)
{
	return exercise.timeline[time] == IDLE ? "idle"
					       : exercise.jobs[exercise.timeline[time]].name;
}

/* The width is to scale, unless the name or the time below it needs more room. */
static int32 width_at(int32 time)
{
	int32 width = (end_of_stretch(time) - time) * CHART_WIDTH / exercise.length;
	int32 for_name = (int32)strlen(name_at(time)) + 3,
	      for_time = snprintf(NULL, 0, "%d ", time);

	if (width < for_name)
		width = for_name;
	return width < for_time ? for_time : width;
}

void print_chart(struct pager *pager)
{
	for (int32 start = 0, end = 0; start < exercise.length; start = end) {
		for (int32 used = 0; end < exercise.length && used + width_at(end) < LINE_WIDTH - 4;
		     end = end_of_stretch(end)) {
			pager_printf(pager, "| %-*s", width_at(end) - 2, name_at(end));
			used += width_at(end);
		}
		pager_printf(pager, "|\n");
		for (int32 time = start; time < end; time = end_of_stretch(time))
			pager_printf(pager, "%-*d", width_at(time), time);
		pager_printf(pager, "%d\n", end);
	}
}

void print_jobs(struct pager *pager)
{
	struct figures figures = figures_of_run();
	int32 throughput = (2000 * exercise.count + exercise.length) / (2 * exercise.length);

	pager_printf(pager, "%-15s %7s %5s %4s %6s %7s %10s %8s\n", "process", "arrival", "burst",
		     "rank", "finish", "waiting", "turnaround", "response");
	for (const struct job *job = exercise.jobs; job < exercise.jobs + exercise.count; job++)
		pager_printf(pager, "%-15s %7d %5d %4d %6d %7d %10d %8d\n", job->name, job->arrival,
			     job->cpu, job->rank, job->finish, job->waiting,
			     job->finish - job->arrival, job->first_run - job->arrival);
	pager_printf(pager, "\nutilization: %d.%02d%%\n", HUNDREDTHS(figures.utilization));
	pager_printf(pager, "throughput: %d.%03d jobs a unit (%d in %d)\n", throughput / 1000,
		     throughput % 1000, exercise.count, exercise.length);
	pager_printf(pager, "average waiting time: %d.%02d\n", HUNDREDTHS(figures.waiting));
	pager_printf(pager, "average turnaround time: %d.%02d\n", HUNDREDTHS(figures.turnaround));
	pager_printf(pager, "average response time: %d.%02d\n", HUNDREDTHS(figures.response));
}
