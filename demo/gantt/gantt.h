/* A scheduling exercise, run as real processes. One unit of time is one tick of the clock. */
#pragma once

#include <demo.h>
#include <policy.h>

#define MAX_JOBS 64
#define MAX_BURSTS 41
#define MAX_TIME 10000
#define IDLE (-1)

struct job {
	char name[PNMLEN];
	int32 arrival, rank;
	int32 bursts[MAX_BURSTS], burst_count; /* CPU, I/O, CPU and so on */

	/* Filled in by the run. */
	int32 first_run, finish, waiting, cpu;
};

extern struct exercise {
	struct job jobs[MAX_JOBS];
	int32 count;

	signed char timeline[MAX_TIME]; /* the job that had each tick, or IDLE */
	int32 length;
} exercise;

/* Reads NAME:ARRIVAL:BURST[:RANK] into the exercise, or ends the command with a message. */
void add_job(const char *text);

/* The caller must have called demo_begin. */
void run_exercise(const struct policy *policy, const struct policy_settings *settings);

/* In hundredths. */
struct figures {
	int32 waiting, turnaround, response, utilization;
	int32 switches; /* a plain count */
};

struct figures figures_of_run(void);
void print_chart(struct pager *pager);
void print_jobs(struct pager *pager);

/* For "%d.%02d". */
#define HUNDREDTHS(value) (value) / 100, (value) % 100
