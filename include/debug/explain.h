/* Says what a trap means. Each function fills in `complaint` (fault.h) for the report to print. */
#pragma once

#include <x86/trap.h>

/* overflowed is the process whose stack overflow caused the trap, or EMPTY. */
void explain_trap(const struct trap_frame *trap, pid32 overflowed);

/* For a handler from set_evec. The next explain_trap keeps what these have said. */
void explain_repeated_fault(const struct trap_frame *trap, uint32 times);
void explain_faulting_handler(const struct trap_frame *trap, uint32 first_eip);

/* If a student's page tables would not let a report be written, this turns paging off, explains
 * why, and has the kernel stop after the report. Returns the trap, or else a copy of it. */
struct trap_frame *leave_broken_page_tables(struct trap_frame *trap);
