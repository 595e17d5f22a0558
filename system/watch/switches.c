/* Tells the listeners of a context switch that wrappers.S has seen. */
#include <core/steps.h>
#include <core/watch.h>
#include <process.h>
#include <switches.h>

PER_CPU enum switch_cause switch_cause;
PER_CPU uint32 leaving_entry;

void announce_switch(uint32 old_entry)
{
	pid32 old = (pid32)(old_entry / sizeof proctab[0]), new = currpid;

	/* The changes were made while the old process was running, so they are recorded as its
	 * work. */
	currpid = old;
	if (events_wanted & EVENT_BLOCK)
		notice_changes();
	notice_change_of(old);
	notice_change_of(new);
	if (old != new)
		announce(EVENT_SWITCH, old, new);
	currpid = new;
}
