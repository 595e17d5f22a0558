/* The shell, and how to add a command to it. */
#pragma once

#include <policy.h>
#include <stdbool.h>

#define SHELL_PRIORITY 32767

#define ANY_NUMBER 1000 /* of arguments */

struct command {
	const char *name;
	const char *usage; /* the arguments */
	const char *summary;
	shellcmd (*run)(int32 nargs, char *args[]); /* args[0] is the name */
	int32 fewest, most;			    /* arguments that it takes */
	bool is_job;				    /* runs at INITPRIO, not at SYSTEM_PRIORITY */
	bool reads_help;			    /* --help is passed on to it */
	const char *(*suggest)(
		int32 index); /* its first arguments, for the Tab key; NULL ends them */
	enum {
		BUILT_IN,
		RETURNS_STATUS, /* a function of the program */
		RETURNS_NOTHING /* the same, but it has no result, so it always succeeds */
	} origin;
};

/* Enters a command in the table that the linker gathers. */
#define COMMAND(word, ...) \
	static const struct command command_##word \
		__attribute__((used, aligned(4), section(".commands." #word))) = { .name = #word, \
										   __VA_ARGS__ }

/* The shell's process. It runs the boot command line's cmd= lines, or else reads the console. The
 * textbook passes it a device, which is ignored. Returns SYSERR if a shell is running already. */
process shell();

/* In the check build only. The first reads the cmd= lines, and ends the run if one is wrong. The
 * second creates the process that runs them. */
void prepare_checked_commands(void);
pid32 create_checked_commands(void);

/* Stops the shell from reading more lines. If there is no shell, it stops the machine. */
void shell_leave(void);

/* Adds a program's command, which hides a built-in one of the same name. */
void shell_add_command(const char *name, shellcmd (*run)(int32, char *[]));

/* The turnstile command makes an array of these: the program's global functions, then a NULL. */
struct program_function {
	const char *name;
	shellcmd (*run)(int32 nargs, char *args[]);
	int32 returns_value;
};

/* NULL past the last one, or if there is no such command. */
const struct command *command_at(int32 index);
const struct command *command_named(const char *name);

void print_usage(did32 device, const struct command *command);

/* Prints a line on standard error, and returns SHELL_ERROR. */
shellcmd command_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Ends the calling command, from any depth of calls, as if it had returned SHELL_ERROR. */
void command_fail(void) __attribute__((noreturn));

const char *policy_name_at(int32 index);

/* Reads one of sched's options, and moves *word to its last word. On an error it prints a message
 * and returns false. */
bool parse_policy_option(const char *who, char ***word, struct policy_settings *settings);

/* Reads a decimal number, or a hexadecimal one after 0x. On an error it prints a message that
 * starts with who, and returns false. */
bool parse_number(const char *who, const char *text, int32 least, int32 most, int32 *value);
