/* Commands about processors. */
#include <processors.h>
#include <shell.h>
#include <stdio.h>
#include <string.h>

static const char *const placements[] = { "common", "soft", "separate" };

static shellcmd cpus(int32 nargs, char *args[])
{
	if (nargs == 1) {
		for (int32 cpu = 0; cpu < cpu_count; cpu++)
			printf("processor %d: idle for %u ms\n", cpu, proctab[cpu].usage.cpu_ms);
		printf("placement: %s\n", placements[get_placement()]);
		return SHELL_OK;
	}
	for (enum placement placement = 0; placement <= SEPARATE_LISTS; placement++) {
		if (strcmp(args[1], placements[placement]) == 0) {
			set_placement(placement);
			return SHELL_OK;
		}
	}
	return command_error("cpus: \"%s\" is not common, soft or separate", args[1]);
}

COMMAND(cpus, "[common | soft | separate]",
	"list the processors, or choose how processes are placed\n"
	"one ready list, the same with soft affinity, or a list for each processor",
	cpus, 0, 1);

static shellcmd pin(int32 nargs, char *args[])
{
	uint32 processors = nargs == 2 ? ANY_CPU : 0;
	int32 pid, cpu;

	if (!parse_number("pin", args[1], 0, NPROC - 1, &pid))
		return SHELL_ERROR;
	for (int32 i = 2; i < nargs; i++) {
		if (!parse_number("pin", args[i], 0, cpu_count - 1, &cpu))
			return SHELL_ERROR;
		processors |= 1 << cpu;
	}
	if (setaffinity(pid, processors) != OK)
		return command_error("pin: process %d does not exist, or is a null process", pid);
	return SHELL_OK;
}

COMMAND(pin, "PID [CPU]...", "keep a process on those processors; with none, allow all", pin, 1,
	1 + MAX_CPUS);
