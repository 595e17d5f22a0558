/* For tests that run inside the kernel. After each one the tables are audited, and every process,
 * semaphore and byte that it took must be back. */
#pragma once

#include <inspect.h>
#include <stdio.h>
#include <string.h>
#include <xinu.h>

#define LOW 10
#define HIGH 30
#define STACK 4096

static const char *current_test;
static char story[256];

#define CHECK(condition) check_equal(!!(condition), 1, #condition, __LINE__)
#define EQUAL(found, wanted) check_equal((int32)(found), (int32)(wanted), #found, __LINE__)
#define STORY(wanted) check_story(wanted, __LINE__)
#define RUN(test) run_test(test, #test)
#define START(function, priority, argument) start(function, priority, (int32)(argument), #function)

static inline void check_equal(int32 found, int32 wanted, const char *text, int32 line)
{
	if (found != wanted)
		kprintf("FAIL %s line %d: %s is %d, not %d\n", current_test, line, text, found,
			wanted);
}

/* Processes tell what they did, a letter at a time; STORY checks the order and starts afresh. */
static inline void tell(int32 letter)
{
	intmask mask = disable();

	if (strlen(story) < sizeof story - 1)
		story[strlen(story)] = (char)letter;
	restore(mask);
}

static inline void check_story(const char *wanted, int32 line)
{
	if (strcmp(story, wanted) != 0)
		kprintf("FAIL %s line %d: \"%s\", not \"%s\"\n", current_test, line, story, wanted);
	memset(story, 0, sizeof story);
}

static inline pid32 start(void *function, pri16 priority, int32 argument, const char *name)
{
	pid32 pid = create(function, STACK, priority, name, 1, argument);

	resume(pid);
	return pid;
}

static inline void spin_for(uint32 milliseconds)
{
	for (uint32 start = ctr1000; ctr1000 - start < milliseconds;)
		continue;
}

static inline bool interrupts_are_enabled(void)
{
	uint32 flags;

	__asm__ volatile("pushfl; popl %0" : "=r"(flags));
	return flags & 0x200;
}

/* Makes a suspended process in a free slot of the caller's choice, by going round the table. */
static inline void create_with_pid(pid32 wanted, void *function, pri16 priority, int32 argument)
{
	pid32 pid = SYSERR;

	for (int32 tried = 0; tried <= NPROC && pid != wanted; tried++) {
		kill(pid);
		pid = create(function, STACK, priority, "heir", 1, argument);
	}
	EQUAL(pid, wanted);
}

static inline int32 semaphores_in_use(void)
{
	int32 count = 0;

	for (sid32 sem = 0; sem < NSEM; sem++)
		count += semtab[sem].sstate == S_USED;
	return count;
}

static bool keeps_resources; /* set by a test of something that cannot be deleted */

static inline void run_test(void (*test)(void), const char *name)
{
	int32 processes = prcount, semaphores = semaphores_in_use();
	uint32 memory = memlist.mlength;

	current_test = name;
	keeps_resources = false;
	memset(story, 0, sizeof story);
	recvclr();
	/* A whole quantum, so that the clock does not reorder a short test. */
	sleepms(1);
	test();
	for (int32 ms = 0; ms < 100 && prcount > processes; ms++)
		sleepms(1);
	EQUAL(prcount, processes);
	if (!keeps_resources) {
		EQUAL(semaphores_in_use(), semaphores);
		EQUAL(memlist.mlength, memory);
	}
	if (audit() != NULL)
		kprintf("FAIL %s audit: %s\n", name, audit());
	kprintf("ok %s\n", name);
}
