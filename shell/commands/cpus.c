/* Commands about processors. */
#include <shell.h>
#include <stdio.h>
#include <string.h>
#include <topology.h>

static const char *const placements[] = { "common", "soft", "separate" };

static void list_processors(void)
{
	const struct topology *topology = machine_topology();

	for (int32 cpu = 0; cpu < cpu_count; cpu++) {
		const struct cpu_position *position = &topology->cpus[cpu];

		printf("processor %d: ", cpu);
		if (topology->is_described)
			printf("node %d, core %d, thread %d, ", position->node, position->core,
			       position->thread);
		printf("idle for %u ms\n", proctab[cpu].usage.cpu_ms);
	}
	for (int32 node = 0; node < topology->nodes; node++) {
		if (topology->node_kib[node] != 0)
			printf("node %d: %u MiB of memory\n", node,
			       (topology->node_kib[node] + 512) / 1024);
	}
	printf("placement: %s", placements[get_placement()]);
	if (topology->is_described)
		printf(", %s the topology", is_topology_aware() ? "aware of" : "blind to");
	printf("\n");
}

static shellcmd cpus(int32 nargs, char *args[])
{
	if (nargs == 1) {
		list_processors();
		return SHELL_OK;
	}
	if (strcmp(args[1], "aware") == 0 || strcmp(args[1], "blind") == 0) {
		set_topology_aware(strcmp(args[1], "aware") == 0);
		return SHELL_OK;
	}
	for (enum placement placement = 0; placement <= SEPARATE_LISTS; placement++) {
		if (strcmp(args[1], placements[placement]) == 0) {
			set_placement(placement);
			return SHELL_OK;
		}
	}
	return command_error("cpus: \"%s\" is not common, soft, separate, aware or blind", args[1]);
}

COMMAND(cpus, "[common | soft | separate | aware | blind]",
	"list the processors, or choose how processes are placed\n"
	"one ready list, the same with soft affinity, or a list for each processor\n"
	"aware and blind say whether placement heeds cores and nodes",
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
