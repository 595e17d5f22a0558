/* The program's calls that take memory and give it back. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

void heap_checks_init(void);

/* Whether the address is in a block on the kernel's free list. */
bool is_free_memory(uint32 address);
