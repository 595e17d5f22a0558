/* How the processors are grouped. The hardware threads of a core share its execution units and its
 * caches. The cores of a node share the memory that is nearest to them. */
#pragma once

#include <processors.h>

/* Cores are numbered across the whole machine, and threads within their core. */
struct cpu_position {
	int32 node, core, thread;
};

/* If the machine describes no topology, there is one node, and each processor is a core. */
struct topology {
	bool is_described;
	int32 nodes, cores;
	struct cpu_position cpus[MAX_CPUS];
	uint32 node_kib[MAX_CPUS]; /* each node's memory */
};

const struct topology *machine_topology(void);

/* The node on which the process first ran; until then, its creator's. SYSERR for a bad pid. */
int32 own_node_of(pid32 pid);

/* Whether placement prefers an idle core to a busy core's sibling, and then a process's own node.
 * At first it does. set_topology_aware returns the former setting. */
bool set_topology_aware(bool aware);
bool is_topology_aware(void);
