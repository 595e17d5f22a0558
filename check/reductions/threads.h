/* The reductions for the calls of the POSIX layer. */
#pragma once

#include <check/stepping/threads.h>

enum object_trait {
	IS_OBSERVED = 1,
	IS_RESET = 2, /* while a thread could be blocked on it, which is a fault */
	HAS_SEVERAL_TAKERS = 4,
	GUARDS_MORE = 8, /* than sums; see thread_sums.c */
};

void learn_object_trait(const void *object, enum object_trait trait);
bool has_object_trait(const void *object, enum object_trait traits);

/* If not, all that the others did comes before the caller's next step in every schedule. */
static inline bool others_remain(void)
{
	return unjoined_threads > 1;
}

bool may_reorder_thread_calls(void);

void learn_thread_call(const struct call_arguments *call);

/* The running thread's outermost function has returned, or never will. */
void learn_end_of_frames(void);

/* For an access of the program's own, which may overlap a mutex or the like. */
void look_for_use_of_object(const struct hook *hook);

void apply_thread_objects(void);

bool thread_call_moves_left(const struct call_arguments *call);

/* Whether the call, which is being made, is one step with the accesses after it. */
bool thread_call_moves_right(const struct call_arguments *call);

bool is_held_at_thread_call(pid32 pid);
