/* What the search has learned about the program, which lets steps be longer. */
#pragma once

#include <check/options.h>
#include <event.h>
#include <process.h>

enum sharing {
	PRIVATE, /* one process uses it, or none writes it */
	SHARED,	 /* but never seen to be used at the same time */
	CONTESTED
};

/* Who uses a word or a semaphore: a pid, or one of these. */
#define NOBODY 0
#define MAIN_PID 1
#define STACK_OWNER (NPROC + 1) /* whichever process has that stack at the time */
#define SEVERAL (NPROC + 2)

uint16 add_user(uint16 users, uint16 user);

void sharing_init(void);
void forget_sharing(void);
enum sharing sharing_of(uint32 address, uint32 size);

/* If so, that process reads the same there whatever the others do in between. */
bool is_only_writer(uint16 user, uint32 address, uint32 size);

void learn_access(uint32 address, uint32 size, bool writes, uint16 user, bool is_masked);
void learn_contested(uint32 word);

/* Threads get rising ids, and what main does comes before all that its later threads do. So main
 * counts as a user of a word only if a thread that existed at the time uses it too. */
void learn_access_of_main(uint32 address, uint32 size, bool writes, uint16 newest_thread);
void learn_id_of_user(uint32 address, uint32 size, uint16 thread);

enum behaviour {
	USES_MESSAGES = 1,
	READS_KERNEL_STATE = 2,	      /* at the kernel's tables or a semaphore's count */
	CONTROLS_OTHER_PROCESSES = 4, /* kills, suspends or reprioritizes another process */
	USES_MARKERS = 8,
	USES_ASSEMBLY = 16,
	WATCHES_EXITS =
		32, /* asks about another process, uses its stack late, or fills the table */
	STARTS_CONCURRENTLY =
		64, /* a process other than main creates or resumes, or one suspends */
	REUSES_SEMAPHORES = 128,
	IS_ASYMMETRIC = 256,	  /* it could tell two processes with the same code apart */
	NEEDS_SINGLE_WAITS = 512, /* see chains.c */
	DELETES_KEYS = 1024,	  /* while other threads may use them */
	MAIN_ENDS_EARLY = 2048,	  /* before it has joined every thread */
};

void learn_behaviour(enum behaviour behaviour);

extern enum behaviour behaviours_in_force;

static inline bool has_behaviour(enum behaviour behaviour)
{
	return behaviours_in_force & behaviour;
}

/* Whether nothing in the program can tell in which order independent calls were made. */
static inline bool may_reorder_calls(void)
{
	return !options.unreduced && !options.keeps_calls_apart && !options.has_buffers &&
	       !has_behaviour(READS_KERNEL_STATE | CONTROLS_OTHER_PROCESSES | USES_MARKERS |
			      USES_ASSEMBLY);
}

/* Whether a process's exit may be put off until nobody else can move. */
static inline bool exits_are_unobserved(void)
{
	return may_reorder_calls() && !has_behaviour(USES_MESSAGES | WATCHES_EXITS);
}

/* The process's priority, as far as the search honours it. */
static inline pri16 level_of(pid32 pid)
{
	return options.any_priority ? 1 : proctab[pid].prprio;
}

/* What is learned takes effect only here, so that the steps of one search are repeatable. */
extern bool has_learned;
void apply_what_was_learned(void);
