/* The text that a print reads. */
#pragma once

#include <check/stepping/positions.h>

void printing_init(void);

/* For the hook with which kprintf masks interrupts: whether its format or an argument for a %s is
 * in a variable, and whether it is in one that another process writes. */
bool prints_variable(void);
bool prints_shared_variable(void);

/* Whether the process has stopped before a kprintf that would read that byte. */
bool is_about_to_print(pid32 pid, uint32 address);
