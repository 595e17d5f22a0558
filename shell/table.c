/* The table of commands, and what all of them share. */
#include <shell.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const struct command commands_start[], commands_end[]; /* from kernel.ld */

static struct command *added;
static int32 added_count;

void shell_add_command(const char *name, shellcmd (*run)(int32, char *[]))
{
	added = realloc(added, (added_count + 1) * sizeof *added);
	if (added == NULL)
		panic("there is no memory for the program's commands");
	added[added_count++] = (struct command){
		.name = name,
		.usage = "[ARGUMENT]...",
		.summary = "a command from your program",
		.run = run,
		.most = ANY_NUMBER,
		.is_job = true,
		.reads_help = true,
	};
}

const struct command *command_at(int32 index)
{
	if (index < added_count)
		return &added[index];
	index -= added_count;
	return index < commands_end - commands_start ? &commands_start[index] : NULL;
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

void print_usage(did32 device, const struct command *command)
{
	fprintf(device, "usage: %s%s%s\n%s\n", command->name, command->usage != NULL ? " " : "",
		command->usage ?: "", command->summary);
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
