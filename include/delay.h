/* Busy waiting, which also works with interrupts masked.
 * One name stands on each line, so that a program can have its own (tools/host/optional_names.py).
 */
#pragma once

#include <kernel.h>

void __spin_microseconds(uint32 microseconds);

#define DELAY(microseconds) __spin_microseconds(microseconds)
#define MDELAY(milliseconds) __spin_microseconds(1000 * (milliseconds))
