/* Scheduling policies: choosing one, and writing one. */
#pragma once

#include <process.h>
#include <stdbool.h>

/* A process with at least this priority runs ahead of every policy, so that the shell can always
 * run. */
#define SYSTEM_PRIORITY 32000

#define NO_QUANTUM 0
#define MAX_LEVELS 8

/* A policy's functions run inside resched, so they must not block. They see only the processes
 * below SYSTEM_PRIORITY. */
struct policy {
	const char *name, *summary;

	/* Which of the candidates runs next. They are in order of arrival, and there is at least
	 * one. */
	pid32 (*pick)(const pid32 candidates[], int32 count);

	/* The remaining fields are optional. This one says whether a ready process preempts the
	 * running one before its quantum ends. */
	bool (*preempts)(pid32 rival, pid32 running);

	/* The length of a turn in milliseconds, or NO_QUANTUM. */
	int32 (*quantum)(pid32 pid);

	/* The running process has used a whole quantum. */
	void (*expired)(pid32 pid);

	/* Called each millisecond for each ready process; preempts is asked afterwards. */
	void (*waiting)(pid32 pid);

	bool follows_priority; /* if true, yield does not switch to a lower priority */
	bool is_built_in;      /* the core does the same by itself, and faster */
};

/* Enters a policy in the table that the linker gathers. */
#define POLICY(identifier, ...) \
	static const struct policy policy_##identifier __attribute__(( \
		used, aligned(4), section(".policies." #identifier))) = { __VA_ARGS__ }

struct policy_settings {
	int32 quantum;
	int32 levels[MAX_LEVELS], level_count; /* the quantum of each queue of mlq and mlfq */
	int32 aging;			       /* milliseconds of waiting for each step up */
	int32 promote;			       /* the same for mlfq */
	int32 alpha;			       /* the last burst's weight in a guess, in percent */
	/* The estimate that is used before the first burst. */
	int32 guess;
};

extern const struct policy_settings default_settings;
extern const struct policy *current_policy;
extern struct policy_settings current_settings;

/* NULL past the last one, or if there is no such policy. */
const struct policy *policy_at(int32 index);
const struct policy *policy_named(const char *name);

/* Changes the setting of that name. Returns an error message, or NULL. */
const char *policy_setting(struct policy_settings *settings, const char *name, const char *value);

#define ONE_PROCESSOR_ONLY "policies order one processor's queue; run without --cpus"

/* Takes effect at once. With several processors, it returns SYSERR for any policy except the
 * default. */
syscall policy_select(const struct policy *policy, const struct policy_settings *settings);

/* What is known of a process while a policy is selected. */
struct history {
	int32 declared_burst; /* 0 if the process has not declared one */
	int32 guess;	      /* the estimate of its next burst, in 1/GUESS_SCALE ms */
	int32 level;	      /* its queue in mlfq */
	int32 declared_level; /* in mlq, counting from 1; 0 to go by its priority */
	int32 order;	      /* among equals, the lower goes first; see best_of */
	int32 waited;	      /* milliseconds since it joined the ready list */
	uint32 burst_start, turn_start;
	int32 rest_of_turn; /* what is left of a turn that a system process interrupted */
	long long ticket;   /* its place in order of arrival */
	uint32 serial;
};

#define GUESS_SCALE 256

struct history *history_of(pid32 pid);

/* Tells sjf and srtf how long the process's bursts are. After a length of 0, they estimate again.
 */
syscall declare_burst(pid32 pid, int32 milliseconds);

/* In 1/GUESS_SCALE ms: the declared or guessed length, and what is left of it. */
int32 expected_burst(pid32 pid);
int32 expected_remainder(pid32 pid);

/* Functions to build a policy from. best_of returns the candidate with the highest score, and the
 * first one among equals. */
pid32 best_of(const pid32 candidates[], int32 count, int32 (*score)(pid32));
pid32 first_come(const pid32 candidates[], int32 count);
pid32 highest_priority(const pid32 candidates[], int32 count);
int32 common_quantum(pid32 pid);
