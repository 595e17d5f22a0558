/* Commands that look for trouble in the running system. */
#include <inspect.h>
#include <lockorder.h>
#include <shell.h>
#include <xinu.h>

static shellcmd deadlock(int32 nargs, char *args[])
{
	int32 cycles = print_waits();

	if (cycles == 0)
		printf("no cycle: no processes wait for each other\n");
	else
		printf("deadlock: %d cycle%s, unless a process outside signals one of these\n",
		       cycles, cycles == 1 ? "" : "s");
	return SHELL_OK;
}

COMMAND(deadlock, NULL, "show who waits for whom, and any cycle", deadlock);

static shellcmd lockorder(int32 nargs, char *args[])
{
	if (nargs == 2 && strcmp(args[1], "on") != 0 && strcmp(args[1], "off") != 0)
		return command_error("lockorder: \"%s\" is not on or off", args[1]);
	if (nargs == 2)
		lockorder_switch(strcmp(args[1], "on") == 0);
	else
		printf("lockorder is %s; warnings: %d\n", lockorder_is_on() ? "on" : "off",
		       lockorder_warnings());
	return SHELL_OK;
}

COMMAND(lockorder, "[on | off]", "warn of locks that are taken in conflicting orders", lockorder, 0,
	1);

static shellcmd run_audit(int32 nargs, char *args[])
{
	const char *breach = audit();

	if (breach != NULL)
		return command_error("audit: %s", breach);
	printf("audit: ok: semaphores, queues, ready order, sleep list and memory agree\n");
	return SHELL_OK;
}

COMMAND(audit, NULL, "check the kernel's tables against their invariants", run_audit);
