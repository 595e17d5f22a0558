/* Commands that act on a process. */
#include <inspect.h>
#include <processors.h>
#include <shell.h>
#include <xinu.h>

static bool parse_pid(const char *who, const char *text, pid32 *pid)
{
	if (!parse_number(who, text, 0, NPROC - 1, pid))
		return false;
	if (isbadpid(*pid) || *pid == getpid())
		command_error("%s: there is no process %d", who, *pid);
	else if (is_null_process(*pid) || *pid == proctab[currpid].prparent)
		command_error("%s: the system needs process %d, \"%s\"", who, *pid,
			      proctab[*pid].prname);
	else
		return true;
	return false;
}

static shellcmd apply_to_each(int32 nargs, char *args[], syscall (*call)(pid32))
{
	shellcmd result = SHELL_OK;

	for (int32 i = 1; i < nargs; i++) {
		pid32 pid;

		if (!parse_pid(args[0], args[i], &pid))
			result = SHELL_ERROR;
		else if (call(pid) == SYSERR)
			result = command_error("%s: not while process %d is in state %s", args[0],
					       pid, state_name(proctab[pid].prstate));
	}
	return result;
}

static shellcmd kill_each(int32 nargs, char *args[])
{
	return apply_to_each(nargs, args, kill);
}

COMMAND(kill, "PID...", "end processes", kill_each, 1, ANY_NUMBER);

static shellcmd suspend_each(int32 nargs, char *args[])
{
	return apply_to_each(nargs, args, suspend);
}

COMMAND(suspend, "PID...", "take ready processes off the ready list", suspend_each, 1, ANY_NUMBER);

static syscall resume_one(pid32 pid)
{
	return resume(pid);
}

static shellcmd resume_each(int32 nargs, char *args[])
{
	return apply_to_each(nargs, args, resume_one);
}

COMMAND(resume, "PID...", "let suspended processes run again", resume_each, 1, ANY_NUMBER);

static shellcmd change_priority(int32 nargs, char *args[])
{
	int32 pid, priority;

	if (!parse_pid(args[0], args[1], &pid) ||
	    !parse_number(args[0], args[2], 1, SHELL_PRIORITY, &priority))
		return SHELL_ERROR;
	chprio(pid, (pri16)priority);
	return SHELL_OK;
}

COMMAND(chprio, "PID PRIORITY", "change a priority; the highest runs", change_priority, 2, 2);
