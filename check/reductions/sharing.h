/* What the search has learned about the program, which lets steps be longer. */
#pragma once

#include <check/options.h>
#include <event.h>

enum sharing {
	PRIVATE, /* one process uses it, or none writes it */
	SHARED,	 /* but never seen to be used at the same time */
	CONTESTED
};

void sharing_init(void);
void forget_sharing(void);
enum sharing sharing_of(uint32 address, uint32 size);
void learn_access(uint32 address, uint32 size, bool writes, bool is_own_stack, bool is_masked);
void learn_contested(uint32 word);
void learn_semaphore_use(sid32 sem, enum event event, bool is_direct);

/* Whether a wait or a signal may be done at once, with no preemption tried before it. */
bool commutes(sid32 sem, enum event operation);

/* Whether a process's exit may be put off until nobody else can move. */
bool exits_are_unobserved(void);

enum behaviour {
	USES_MESSAGES = 1,
	READS_KERNEL_STATE = 2,	      /* at the kernel's tables or a semaphore's count */
	CONTROLS_OTHER_PROCESSES = 4, /* kills, suspends or reprioritizes another process */
	USES_MARKERS = 8,
	USES_ASSEMBLY = 16,
	WATCHES_EXITS =
		32, /* asks about another process, uses its stack late, or fills the table */
};

void learn_behaviour(enum behaviour behaviour);
bool has_behaviour(enum behaviour behaviour);

/* Lessons take effect only here, so that the steps of one search are repeatable. */
extern bool has_learned;
void apply_what_was_learned(void);
