/* Critical sections of POSIX threads that only add to variables. */
#pragma once

#include <check/stepping/threads.h>

void note_thread_call_for_sums(const struct call_arguments *call);

/* For an access to a word that is not private. Returns whether it is part of such a section. */
bool note_thread_access_for_sums(const struct hook *hook);

/* The running thread is about to do something other than add, or its step is over. */
void interrupt_thread_sum(void);

/* Whether the call begins or ends such a section, and so can be made at once. */
bool bounds_thread_sum(const struct call_arguments *call);
