/* The program's calls of the buffer pools. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

void pool_checks_init(void);
bool is_in_pool(uint32 address);
