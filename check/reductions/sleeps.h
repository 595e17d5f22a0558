/* Sleeps that can end at once. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

void learn_priority_of(pid32 pid);
void apply_lowest_priority(void);

/* Whether any process of a lower priority has been seen. */
bool has_lower_priority_than(pid32 pid);

bool sleep_changes_nothing(pid32 pid);
