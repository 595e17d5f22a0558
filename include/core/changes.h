/* How this kernel's sources differ from those that Turnstile ships. The build works it out. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Paths such as "system/kill.c", each list ending with NULL. */
extern const char *const changed_files[];
extern const char *const added_files[];

/* The first changed file whose path starts with prefix, or NULL. */
const char *changed_file_in(const char *prefix);

/* The file that makes the scheduler differ from ours: system/resched.c, or a changed choose.c or
 * resched.S. NULL if there is none. */
const char *changed_scheduler(void);

/* The PR_ names of the states from 8 up, from the kernel's sources and the program's. */
struct state_name {
	uint32 state;
	const char *name;
};

extern const struct state_name state_names_start[], state_names_end[];
