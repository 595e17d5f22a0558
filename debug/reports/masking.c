/* Names a process that returns with interrupts masked, and the disable that it never restored.
 * The turnstile command links a program's calls of disable, restore and enable to these. */
#include <console.h>
#include <core/scheduler.h>
#include <debug/reports.h>
#include <debug/symbols.h>

#define ADVICE "Call restore on every path, also before each early return."

static struct {
	uint32 site;   /* of the outermost disable; 0 once it is restored */
	uint32 serial; /* of the process, since pids are reused */
} masked_by[NPROC];

intmask watched_disable(void)
{
	intmask mask = disable();

	if (mask & EFLAGS_INTERRUPTS) {
		masked_by[currpid].site = (uint32)__builtin_return_address(0) - 1;
		masked_by[currpid].serial = proctab[currpid].serial;
	}
	return mask;
}

void watched_restore(intmask mask)
{
	if (mask & EFLAGS_INTERRUPTS)
		masked_by[currpid].site = 0;
	restore(mask);
}

void watched_enable(void)
{
	masked_by[currpid].site = 0;
	enable();
}

static void report_masked_return(enum event event, int32 unused, int32 also_unused)
{
	static uint32 last_reported;
	uint32 site =
		masked_by[currpid].serial == proctab[currpid].serial ? masked_by[currpid].site : 0;

	if (site != 0 && site == last_reported)
		return; /* many workers would all get the same warning */
	last_reported = site;
	console_notice("warning: process %d \"%s\" returned with interrupts masked\n", currpid,
		       proctab[currpid].prname);
	if (site != 0)
		console_notice("    the disable in %s at %s:%d was never restored\n",
			       function_at(site), source_line_at(site).file,
			       source_line_at(site).line);
	console_notice(ADVICE "\n");
}

void masking_watch_init(void)
{
	static struct listener listener = { EVENT_MASKED_RETURN, report_masked_return };

	/* The checker makes it a fault. */
	if (!CHECKING)
		listener_add(&listener);
}
