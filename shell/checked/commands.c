/* What `turnstile check --cmd` has in place of the shell: it starts the program's commands. */
#include "../internal.h"
#include <boot.h>
#include <console.h>
#include <fault.h>
#include <run.h>
#include <string.h>
#include <xinu.h>

static struct call {
	const struct command *command;
	struct parsed_line line;
} * calls;
static int32 call_count;

static process command_process(struct call *call)
{
	const struct command *command = call->command;
	shellcmd result = command->run(call->line.count, call->line.words);

	if (command->origin == RETURNS_STATUS && result != SHELL_OK)
		fault(FAILED_COMMAND, "", "returned %d, and only SHELL_OK (0) means success%s",
		      result, result == OK ? "; OK is 1" : "");
	return OK;
}

static pid32 create_command(struct call *call)
{
	return create(command_process, INITSTK, INITPRIO, call->command->name, 1, call);
}

static process run_in_turn(void)
{
	for (struct call *call = calls; call < calls + call_count; call++) {
		pid32 pid = create_command(call);

		resume(pid);
		while (receive() != (umsg32)pid)
			continue;
	}
	return OK;
}

static const char *prepare(struct call *call, const char *text)
{
	const char *problem =
		strlen(text) < LINE_SIZE ? parse_line(text, &call->line) : "the line is too long";

	if (problem != NULL)
		return problem;
	if (call->line.background || call->line.stages != 1)
		return "check takes one command on each line, with no & or |";
	call->command = command_named(call->line.words[0]);
	return call->command == NULL
		       ? "check runs only the program's own commands, and the program "
			 "has no such function"
		       : NULL;
}

void prepare_checked_commands(void)
{
	add_program_commands();
	while (boot_option_at("cmd", call_count) != NULL)
		call_count++;
	calls = (struct call *)getmem(call_count * sizeof *calls);
	for (int32 i = 0; i < call_count; i++) {
		const char *problem = prepare(&calls[i], boot_option_at("cmd", i));

		if (problem != NULL) {
			console_notice("turnstile: --cmd '%.60s': %s\n", boot_option_at("cmd", i),
				       problem);
			run_note(RUN_BAD_USAGE);
			run_finish();
		}
	}
}

/* A single command needs no shell, and is then searched as quickly as a main. */
pid32 create_checked_commands(void)
{
	return call_count == 1 ? create_command(calls)
			       : create(run_in_turn, INITSTK, SHELL_PRIORITY, "shell", 0);
}
