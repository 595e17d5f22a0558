/* Sleeps that can end at once. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

void learn_priority_of(pid32 pid);
void apply_lowest_priority(void);

bool sleep_changes_nothing(pid32 pid);
