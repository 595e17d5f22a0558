/* Seeded runs. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* While true, quanta keep their lengths under --seed too. For measurements that depend on it. */
extern bool regular_clock;

/* Lets the seed end quanta early. */
void jitter_init(uint32 seed);
