/* What the checker may assume about a kernel that a student has changed. */
#pragma once

#include <stdbool.h>

/* Whether code that the checker runs has been changed. It then assumes nothing about what a kernel
 * call does, and looks for shared data that the kernel uses with interrupts enabled. */
extern bool core_is_changed;

/* Sets that, and rules out `ok` if the kernel has changed code that the checker does not run. */
void consider_changes(void);

/* Says which scheduler was used, if it is not the one that `run` would use. */
void mention_scheduler(void);
