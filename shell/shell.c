/* The shell's main loop. */
#include "internal.h"
#include <boot.h>
#include <console.h>
#include <memory.h>
#include <queue.h>
#include <run.h>
#include <stdio.h>
#include <string.h>

static pid32 running_shell = EMPTY;
static uint32 its_serial;
static bool is_leaving;

static enum job_outcome refuse_long_line(void)
{
	command_error("xsh: the line is too long: the limit is %d bytes", LINE_SIZE - 1);
	return JOB_FAILED;
}

static void note_outcome(enum job_outcome outcome)
{
	if (outcome != JOB_SUCCEEDED)
		run_note(outcome == JOB_STUCK ? RUN_STUCK : RUN_FAILED);
}

static void run_script(void)
{
	const char *line;

	for (int32 i = 0; !is_leaving && (line = boot_option_at("cmd", i)) != NULL; i++)
		note_outcome(strlen(line) < LINE_SIZE ? run_job(line) : refuse_long_line());
}

static void converse(void)
{
	static char line[LINE_SIZE];
	enum line_result result;

	printf("Turnstile %s, with %u MiB free\n"
	       "Type help for the commands, demo for the demos, exit to leave.\n",
	       VERSION, memlist.mlength >> 20);
	while (!is_leaving && (result = read_line(line)) != LINE_END_OF_INPUT) {
		enum job_outcome outcome = result == LINE_READ ? run_job(line) : refuse_long_line();

		/* A user at the keyboard has seen the error message, but a script sees only the
		 * exit status. */
		if (!console_is_interactive())
			note_outcome(outcome);
	}
}

static bool shell_is_running(void)
{
	return !isbadpid(running_shell) && proctab[running_shell].serial == its_serial;
}

void shell_leave(void)
{
	if (!shell_is_running())
		run_finish();
	is_leaving = true;
}

process shell(void)
{
	bool has_script = boot_option("cmd") != NULL;
	pri16 callers_priority;

	/* The textbook's main starts a new shell whenever one ends, but no input is left for it. */
	if (run_is_winding_down())
		run_finish();
	if (shell_is_running()) {
		command_error("xsh: a shell is running already, as process %d", running_shell);
		return SYSERR;
	}
	running_shell = getpid();
	its_serial = proctab[running_shell].serial;
	callers_priority = chprio(running_shell, SHELL_PRIORITY);
	add_program_commands();
	jobs_init();
	if (has_script)
		run_script();
	else
		converse();
	if (!has_script && console_is_interactive())
		run_finish();
	stop_background_jobs();
	run_wind_down();
	chprio(running_shell, callers_priority);
	return OK;
}
