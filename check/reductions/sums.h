/* Critical sections that only add to variables. Each function is about the step in progress. */
#pragma once

#include <check/stepping/positions.h>

void begin_sums(void);
void end_sums(void);

/* Called for each wait and signal, and for anything else that another process could notice. */
void note_wait_for_sums(sid32 sem);
void note_signal_for_sums(sid32 sem);
void note_shared_access_for_sums(const struct hook *hook);
void note_call_for_sums(void);

/* Whether a signal on that semaphore would end such a section. */
bool ends_sum(sid32 sem);

/* Whether the step may go on through a wait on that semaphore, into one more such section. */
bool may_add_again(sid32 sem);
