/* A lost update: a process reads a volatile variable, another changes it, and the first then writes
 * a value that it computed from what it read. */
#pragma once

#include <check/stepping/positions.h>

/* Called when what the hook announces is about to happen. */
void look_for_lost_update(const struct hook *hook);

/* Called when the process ends. */
void forget_loads_of(pid32 pid);

/* Adds what is remembered for the process to the sequence that is being numbered. */
void add_loads_to_numbering(pid32 pid);
