/* The table of commands, and what all of them share. */
#include "internal.h"
#include <console.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const struct command commands_start[], commands_end[]; /* from kernel.ld */

/* The functions of the program, and those of the files that were added to the kernel. */
extern const struct program_function __program_functions[] __attribute__((weak));
extern const struct program_function __added_functions[] __attribute__((weak));

/* A name is looked up in the first list, then among the built-in commands, then in the second. */
static struct command_list {
	struct command *commands;
	int32 count;
} preferred, others;

static void append(struct command_list *list, const char *name, struct program_function function)
{
	list->commands = realloc(list->commands, (list->count + 1) * sizeof *list->commands);
	if (list->commands == NULL)
		panic("there is no memory for the program's commands");
	list->commands[list->count++] = (struct command){
		.name = name,
		.usage = "[ARGUMENT]...",
		.summary = list == &preferred ? "a command from your program"
					      : "a function of your program",
		.run = function.run,
		.most = ANY_NUMBER,
		.is_job = true,
		.reads_help = true,
		.origin = function.returns_value ? RETURNS_STATUS : RETURNS_NOTHING,
	};
}

void shell_add_command(const char *name, shellcmd (*run)(int32, char *[]))
{
	append(&preferred, name, (struct program_function){ name, run, true });
}

static void add_functions(const struct program_function *function)
{
	static const char prefix[] = "xsh_";

	for (; function != NULL && function->name != NULL; function++) {
		if (strncmp(function->name, prefix, strlen(prefix)) == 0)
			append(&preferred, function->name + strlen(prefix), *function);
		else
			append(&others, function->name, *function);
	}
}

void add_program_commands(void)
{
	static bool done;

	if (!done) {
		add_functions(__program_functions);
		add_functions(__added_functions);
	}
	done = true;
}

const struct command *command_at(int32 index)
{
	if (index < preferred.count)
		return &preferred.commands[index];
	index -= preferred.count;
	if (index < commands_end - commands_start)
		return &commands_start[index];
	index -= commands_end - commands_start;
	return index < others.count ? &others.commands[index] : NULL;
}

const struct command *command_named(const char *name)
{
	const struct command *command;

	for (int32 i = 0; (command = command_at(i)) != NULL; i++) {
		if (strcmp(command->name, name) == 0)
			break;
	}
	return command;
}

const struct command *built_in_command(const char *name)
{
	for (const struct command *command = commands_start; command < commands_end; command++) {
		if (strcmp(command->name, name) == 0)
			return command;
	}
	panic("a built-in command is missing");
}

void print_usage(did32 device, const struct command *command)
{
	fprintf(device, "usage: %s%s%s\n%s\n", command->name, command->usage != NULL ? " " : "",
		command->usage ?: "", command->summary);
}

/* A built-in command says why it failed. A program's command may have returned OK, which is 1, to
 * mean success. */
static shellcmd judge(const struct command *command, shellcmd result)
{
	if (command->origin == RETURNS_NOTHING)
		return SHELL_OK;
	if (command->origin == RETURNS_STATUS && result != SHELL_OK)
		console_notice("xsh: %s returned %d, which means failure; %s\n", command->name,
			       result,
			       result == OK ? "OK is 1, so return SHELL_OK (0) for success"
					    : "SHELL_OK (0) means success");
	return result;
}

shellcmd invoke(const struct command *command, int32 nargs, char *args[])
{
	if (nargs == 2 && !command->reads_help && strcmp(args[1], "--help") == 0) {
		print_usage(stdout, command);
		return SHELL_OK;
	}
	if (nargs - 1 < command->fewest || nargs - 1 > command->most) {
		print_usage(stderr, command);
		return SHELL_ERROR;
	}
	return judge(command, command->run(nargs, args));
}

shellcmd command_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	return SHELL_ERROR;
}

bool parse_number(const char *who, const char *text, int32 least, int32 most, int32 *value)
{
	char *end;
	long long number = strtoll(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);

	if (end == text || *end != '\0' || number < least || number > most) {
		command_error("%s: \"%s\" is not a number from %d to %d", who, text, least, most);
		return false;
	}
	*value = (int32)number;
	return true;
}
