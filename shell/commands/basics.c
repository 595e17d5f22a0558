/* The commands that every shell has. */
#include <console.h>
#include <pager.h>
#include <shell.h>
#include <stdio.h>
#include <string.h>

static shellcmd help(int32 nargs, char *args[])
{
	struct pager pager = { 0 };
	const struct command *command;

	if (nargs == 2) {
		command = command_named(args[1]);
		if (command == NULL)
			return command_error("help: there is no command \"%s\"", args[1]);
		print_usage(stdout, command);
		return SHELL_OK;
	}
	for (int32 i = 0; (command = command_at(i)) != NULL; i++) {
		if (command == command_named(command->name))
			pager_printf(&pager, "%-10s %.*s\n", command->name,
				     (int)strcspn(command->summary, "\n"), command->summary);
	}
	pager_printf(&pager, "help NAME says more.%c", output_is_on_screen() ? '\n' : ' ');
	pager_printf(&pager,
		     "| joins commands, & runs them in the background, Ctrl-C ends them.\n");
	return SHELL_OK;
}

COMMAND(help, "[NAME]", "list the commands, or explain one", help, .most = 1);

static shellcmd echo(int32 nargs, char *args[])
{
	for (int32 i = 1; i < nargs; i++)
		printf(i > 1 ? " %s" : "%s", args[i]);
	printf("\n");
	return SHELL_OK;
}

COMMAND(echo, "[WORD]...", "print the words", echo, .most = ANY_NUMBER, .reads_help = true);

static shellcmd clear(int32 nargs, char *args[])
{
	if (console_is_terminal()) {
		console_fresh_line();
		printf("\033[H\033[2J");
	}
	return SHELL_OK;
}

COMMAND(clear, NULL, "clear the screen", clear);

static shellcmd leave(int32 nargs, char *args[])
{
	shell_leave();
	return SHELL_OK;
}

COMMAND(exit, NULL, "stop the machine", leave);
