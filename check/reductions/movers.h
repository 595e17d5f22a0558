/* Calls that can be made at once, with no preemption tried before them. */
#pragma once

#include <check/reductions/calls.h>
#include <stdbool.h>

/* argument is the call's first. */
bool moves_left(enum call_trait call, int32 argument);
