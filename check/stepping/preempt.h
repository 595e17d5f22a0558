/* Deciding where a step ends. hooks.S calls the rest of preempt.c. */
#pragma once

#include <kernel.h>

void take_back_loop_credit(void);
