/* The process table. */
#include <inspect.h>
#include <shell.h>
#include <xinu.h>

static shellcmd ps(int32 nargs, char *args[])
{
	printf("%3s %-15s %-6s %5s %4s %12s %7s  %s\n", "pid", "name", "state", "prio", "ppid",
	       "stack used", "cpu ms", "waits on");
	for_each_process(pid) {
		char description[DESCRIPTION_SIZE];
		struct procent entry = proctab[pid];
		const char *stack_pointer = pid == currpid ? description : entry.prstkptr;

		describe_wait(pid, description);
		printf("%3d %-15s %-6s %5d %4d %6d/%-5u %7u%s%s\n", pid, entry.prname,
		       state_name(entry.prstate), entry.prprio, entry.prparent,
		       (int32)(entry.prstkbase - stack_pointer), entry.prstklen, entry.usage.cpu_ms,
		       description[0] != '\0' ? "  " : "", description);
	}
	return SHELL_OK;
}

COMMAND(ps, NULL, "list the processes", ps);
