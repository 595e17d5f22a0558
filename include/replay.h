/* Seeded runs. */
#pragma once

#include <stdbool.h>

/* While true, quanta keep their lengths under --seed too. For measurements that depend on it. */
extern bool regular_clock;
