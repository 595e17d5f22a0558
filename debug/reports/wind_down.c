/* After the shell's last line, the processes that its commands started get time to finish. */
#include <boot.h>
#include <clock.h>
#include <driver/tty.h>
#include <event.h>
#include <inspect.h>
#include <process.h>
#include <processors.h>
#include <run.h>
#include <stdlib.h>

static bool winding_down;
static uint32 deadline;

void announce_stop(pid32 pid, const char *reason)
{
	char description[DESCRIPTION_SIZE];

	describe_wait(pid, description);
	console_notice("stopped: %s %d \"%s\"%s%s: %s\n", process_noun(), pid, proctab[pid].prname,
		       description[0] != '\0' ? ", waiting for " : "", description, reason);
}

void run_stop(const char *reason)
{
	disable();
	for_each_process(pid) {
		if (!is_null_process(pid) && !is_idle(pid))
			announce_stop(pid, reason);
	}
	report_cycles();
	run_finish();
}

static void stop_when_stuck(void)
{
	run_stop("it can never run again");
}

static void stop_when_late(enum event event, int32 unused, int32 also_unused)
{
	if ((int32)(ctr1000 - deadline) >= 0)
		run_stop("it did not end in time");
}

void run_wind_down(void)
{
	static struct listener listener = { .events = EVENT_CHARGE, .hear = stop_when_late };
	intmask mask = disable();

	winding_down = true;
	deadline = ctr1000 + strtoul(boot_option("patience") ?: "10000", NULL, 10);
	listener_add(&listener);
	on_deadlock(stop_when_stuck);
	/* A loop with interrupts masked stops our clock, so the host keeps the time as well. */
	if (tty.hosted)
		tty_tell_host(HOST_WINDING_DOWN);
	restore(mask);
}

bool8 run_is_winding_down(void)
{
	return winding_down;
}
