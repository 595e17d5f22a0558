/* How the trace hears of the kernel's reports, so that the view can say what went wrong. */
#pragma once

#include <kernel.h>

enum trace_report_kind {
	REPORT_FAULT,	/* complaint (fault.h) says what it is; the process will not go on */
	REPORT_WARNING, /* the same, but the process goes on */
	REPORT_DEADLOCK,
	REPORT_TIMEOUT
};

/* A report on the process has just been printed, since getticks() was `began`. site is the
 * process's place in its program, or 0. Call it with interrupts masked. */
void trace_report(enum trace_report_kind kind, pid32 pid, uint32 site, uint64 began);
