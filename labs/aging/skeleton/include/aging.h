/* Aging. The grader uses its own copy of this file. */
#pragma once

#include <kernel.h>

#define AGING_MS 10 /* a ready process gains one step of priority in this time */

/* The priority by which the scheduler judges the process now. Returns SYSERR for a bad pid. */
syscall effective_priority(pid32 pid);
