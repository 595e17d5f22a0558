/* The shell's main loop. */
#include "internal.h"
#include <boot.h>
#include <console.h>
#include <memory.h>
#include <run.h>
#include <stdio.h>
#include <string.h>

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

	for (int32 i = 0; (line = boot_option_at("cmd", i)) != NULL; i++)
		note_outcome(strlen(line) < LINE_SIZE ? run_job(line) : refuse_long_line());
}

static void converse(void)
{
	static char line[LINE_SIZE];
	enum line_result result;

	printf("Turnstile %s, with %u MiB free\n"
	       "Type help for the commands, demo for the demos, exit to leave.\n",
	       VERSION, memlist.mlength >> 20);
	while ((result = read_line(line)) != LINE_END_OF_INPUT) {
		enum job_outcome outcome = result == LINE_READ ? run_job(line) : refuse_long_line();

		/* Someone at the keyboard has seen the message; a script has only the status. */
		if (!console_is_interactive())
			note_outcome(outcome);
	}
}

process shell(void)
{
	jobs_init();
	if (boot_option("cmd") != NULL)
		run_script();
	else
		converse();
	run_finish();
}
