/* The reductions for the calls of the POSIX layer. */
#pragma once

#include <check/stepping/threads.h>

void learn_thread_call(const struct call_arguments *call);

/* For an access of the program's own, which may overlap a mutex or the like. */
void look_for_use_of_object(const struct hook *hook);

void apply_thread_objects(void);

bool thread_call_moves_left(const struct call_arguments *call);

/* Whether the call, which is being made, is one step with the accesses after it. */
bool thread_call_moves_right(const struct call_arguments *call);

bool is_held_at_thread_call(pid32 pid);
