/* What the search has learned about each semaphore. The reductions below rest on it. */
#pragma once

#include <check/reductions/sharing.h>

enum semaphore_trait {
	HAS_SEVERAL_WAITERS = 1,
	WAITERS_DIFFER = 2, /* in priority */
	WAKES_HIGHER = 4,   /* a signal may wake a process of higher priority than the signaller */
	IS_IRREGULAR = 8,   /* it is reset, or used with interrupts masked or inside another call */
	GUARDS_MORE_THAN_SUMS = 16, /* see sums.h */
};

void learn_semaphore_trait(sid32 sem, enum semaphore_trait trait);

/* Whether it has one of them. A number that is no semaphore has them all. */
bool has_semaphore_trait(sid32 sem, enum semaphore_trait traits);

void learn_wait(sid32 sem, uint16 user);
void learn_signal(sid32 sem);

/* The caller has just deleted it, and its waiters are still in the queue. */
void learn_deletion(sid32 sem, uint16 user);

void apply_semaphore_traits(void);
