/* What the turnstile command has worked out about where the program's values go. */
#pragma once

#include <check/stepping/positions.h>

/* Whether the access is the load or the store of `variable += amount`, with the value going nowhere
 * else. Such updates of one variable give the same result in any order. */
bool is_part_of_addition(const struct hook *hook);

extern bool pids_may_matter, call_results_may_matter;

/* Called for a new process. Clears those of its arguments that can only reach the output. */
void clear_printed_arguments(pid32 pid);

/* Called when what the hook announces is about to happen. */
void look_for_lost_update(const struct hook *hook);
