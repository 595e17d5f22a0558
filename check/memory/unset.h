/* Values that were never set. */
#pragma once

#include <check/stepping/positions.h>

#define MOST_POISONED (64 << 10) /* bytes of one frame or block */

void unset_init(void);

/* The caller announces the write. */
void fill_with_poison(uint32 start, uint32 size);

void judge_value_read(const struct hook *hook);
