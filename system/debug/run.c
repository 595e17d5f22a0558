/* The status and the end of a run. */
#include <driver/tty.h>
#include <run.h>
#include <x86/machine.h>

static enum run_status run_status;

void run_note(enum run_status outcome)
{
	if (run_status == RUN_FINE || outcome == RUN_TIMED_OUT)
		run_status = outcome;
}

void run_finish(void)
{
	disable();
	tty_flush();
	power_off(run_status);
}
