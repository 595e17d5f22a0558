/* The status and the end of a run. */
#include <boot.h>
#include <driver/tty.h>
#include <process.h>
#include <run.h>
#include <switches.h>
#include <trace.h>
#include <x86/machine.h>
#include <x86/smp.h>

static enum run_status run_status;

void run_note(enum run_status outcome)
{
	if (run_status == RUN_FINE || outcome == RUN_TIMED_OUT)
		run_status = outcome;
}

void run_finish(void)
{
	disable();
	if (MULTIPROCESSOR)
		freeze_other_processors();
	tty_flush();
	if (boot_flag("trace") && trace.records != NULL)
		trace_export();
	power_off(run_status);
}

void halt(void)
{
	run_finish();
}

void xdone(void)
{
	/* The textbook's kill calls this for the last process. The checker has more to try. */
	if (CHECKING && prcount <= 1)
		return;
	kprintf("The program has finished.\n");
	run_finish();
}
