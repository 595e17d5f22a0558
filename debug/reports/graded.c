/* A graded run. The other end is tools/host/graded.py. */
#include <boot.h>
#include <console.h>
#include <debug/graded.h>
#include <driver/tty.h>
#include <inspect.h>
#include <run.h>
#include <stdlib.h>
#include <x86/watchdog.h>
#include <xinu.h>

extern process main(int32 argc, char *argv[]) __attribute__((weak));

bool is_graded(void)
{
	return boot_option("proof") != NULL;
}

void start_graded_time_limit(void)
{
	if (is_graded())
		watchdog_start(strtoul(boot_option("watchdog") ?: "0", NULL, 10));
}

void send_proof(void)
{
	intmask mask = disable();

	tty_flush();
	tty_tell_host(HOST_FIELD_BEGINS);
	for (const char *letter = boot_option("proof"); *letter != '\0'; letter++)
		tty_put_uncaptured(*letter);
	tty_tell_host(HOST_FIELD_ENDS);
	restore(mask);
}

process graded_main(int32 argc, char *argv[])
{
	const char *problem;

	main(argc, argv);
	problem = audit();
	if (problem != NULL) {
		console_fresh_line();
		kprintf("the audit failed after main: %s\n", problem);
		run_note(RUN_FAILED);
	}
	send_proof();
	return OK;
}
