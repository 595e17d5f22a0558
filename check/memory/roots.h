/* The stacks and the globals: the places where the program may keep a pointer. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

bool is_in_stack_of(pid32 pid, uint32 address);

/* The living process whose stack has that address, or EMPTY. */
pid32 stack_owner(uint32 address);

typedef void range_visitor(uint32 *start, uint32 *end);

/* Visits the globals and each stack, up to limit bytes of each. Of the running process's stack it
 * leaves out what is below own_start. */
void visit_globals_and_stacks(range_visitor *visit, uint32 own_start, uint32 limit);
