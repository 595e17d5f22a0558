/* Looking at the running system. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

#define DESCRIPTION_SIZE 96

/* Set for a POSIX program. Reports then say "thread", and a fault ends the whole program. */
extern bool speaks_of_threads;

static inline const char *process_noun(void)
{
	return speaks_of_threads ? "thread" : "process";
}

/* Whether the state is one that a student has added. */
bool is_added_state(uint16 state);

/* Returns "curr", "ready", "wait" and so on. For an added state it returns the PR_ name, or else
 * the number, as text that lasts until the caller's next call. */
const char *state_name(uint16 state);

/* Gives a semaphore a name for reports, until it is deleted. The text must outlive it. */
syscall semname(sid32 sem, const char *name);

/* That name, or NULL. */
const char *given_semaphore_name(sid32 sem);

/* Writes that name, or what a port or a pool uses sem for, or the name of the global variable that
 * holds it, or else "". */
void semaphore_name(sid32 sem, char name[DESCRIPTION_SIZE]);

/* Writes "semaphore 4", with that name if there is one. */
void describe_semaphore(sid32 sem, char description[DESCRIPTION_SIZE]);

/* Writes what the process waits for, such as "semaphore 4 (mutex)"; "" if it can run. */
void describe_wait(pid32 pid, char description[DESCRIPTION_SIZE]);

/* Whether there is any process besides the null processes. */
bool any_process_is_left(void);

/* Whether, as things stand, nothing but the caller can ever run again. */
bool nothing_can_run(void);

/* Whether the process, or every process, is blocked inside may_wait_forever (check.h). */
bool is_idle(pid32 pid);
bool all_processes_are_idle(void);

/* For a system in which something still runs: draws any processes that wait in a cycle. */
void report_cycles(void);

/* Prints what each blocked process waits for, and where, except for the caller's parent. It draws
 * any cycles, and returns how many there are. */
int32 print_waits(void);

/* The whole report for a system in which nothing can run. */
void report_deadlock(void);

/* The handler runs in the null process when nothing can run, in place of ending the run. */
void on_deadlock(void (*handler)(void));

/* Checks the kernel's tables against their invariants. Describes the first one that is broken, or
 * returns NULL. */
const char *audit(void);

bool is_readable(const void *address);

#define for_each_process(pid) \
	for (pid32 pid = 0; pid < NPROC; pid++) \
		if (proctab[pid].prstate != PR_FREE)
