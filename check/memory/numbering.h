/* A process's own memory, in a form that does not depend on which process it is. */
#pragma once

#include <kernel.h>

/* Adds its stack and its heap, with their shades. */
void add_own_memory_to_numbering(pid32 pid);
