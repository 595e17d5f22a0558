/* The shell itself handles a line that begins with trace. This command only reports any other use.
 */
#include <shell.h>

static shellcmd misplaced(int32 nargs, char *args[])
{
	return command_error("trace: it must begin the line, and cannot run in the background");
}

COMMAND(trace, "COMMAND...", "run a command, then draw a lane for each of its processes", misplaced,
	1, ANY_NUMBER);
