/* What the checker notes of each thing that a process does. */
#pragma once

#include <check/stepping/current.h>

void note_hook(const struct hook *hook);
void note_result_of_write(void);
void start_waiting(void);

/* fail_at_hook, naming the disable that was never restored. */
void fail_while_masked(enum verdict failure, const char *what, const char *deed)
	__attribute__((noreturn));
