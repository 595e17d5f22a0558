/* The calls of processors.h and topology.h, for the build with one processor. */
#include <process.h>
#include <topology.h>

#if !MULTIPROCESSOR
static enum placement placement;
static bool aware = true;

int32 getcpu(void)
{
	return 0;
}

syscall setaffinity(pid32 pid, uint32 processors)
{
	return !isbadpid(pid) && !is_null_process(pid) && processors & 1 ? OK : SYSERR;
}

int32 cpu_of(pid32 pid)
{
	return isbadpid(pid) ? SYSERR : 0;
}

uint32 migrations_of(pid32 pid)
{
	return 0;
}

enum placement set_placement(enum placement wanted)
{
	enum placement former = placement;

	placement = wanted;
	return former;
}

enum placement get_placement(void)
{
	return placement;
}

const struct topology *machine_topology(void)
{
	static const struct topology one_core = { .nodes = 1, .cores = 1 };

	return &one_core;
}

int32 own_node_of(pid32 pid)
{
	return isbadpid(pid) ? SYSERR : 0;
}

bool set_topology_aware(bool wanted)
{
	bool former = aware;

	aware = wanted;
	return former;
}

bool is_topology_aware(void)
{
	return aware;
}
#endif
