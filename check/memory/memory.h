/* Mistakes with memory. The step in progress tells this part what happens. */
#pragma once

#include <check/stepping/positions.h>

void memory_checks_init(void);

/* Called when what the hook announces is about to happen. It may end the step with a fault. */
void judge_memory_use(const struct hook *hook);

/* Called with the hooks off. */
void note_new_process(pid32 pid);
void note_ending_process(pid32 pid);
