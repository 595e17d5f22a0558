/* Placement with and without a knowledge of cores and nodes. */
#include <demo.h>
#include <topology.h>

#define BURST 3000 /* microseconds, on average */
#define LONGEST_NAP 4

static int32 duration;

static struct tally {
	uint32 placements, beside_busy, off_node, migrations, between_nodes;
} tally;

static pid32 workers[2 * MAX_CPUS];
static int32 last_cpus[2 * MAX_CPUS], worker_count;

static void worker(int32 unused)
{
	for (;;) {
		demo_work_about(BURST);
		sleepms(1 + demo_random(LONGEST_NAP));
	}
}

static const struct cpu_position *position(int32 cpu)
{
	return &machine_topology()->cpus[cpu];
}

static bool has_busy_sibling(int32 cpu)
{
	for (int32 i = 0; i < worker_count; i++) {
		int32 other = cpu_of(workers[i]);

		if (proctab[workers[i]].prstate == PR_CURR && other != cpu &&
		    position(other)->core == position(cpu)->core)
			return true;
	}
	return false;
}

static void count_placement(enum event event, pid32 old, pid32 new)
{
	int32 cpu = getcpu(), node = position(cpu)->node;

	for (int32 i = 0; i < worker_count; i++) {
		if (workers[i] != new || old == new)
			continue;
		tally.placements++;
		tally.beside_busy += has_busy_sibling(cpu);
		tally.off_node += node != own_node_of(new);
		if (last_cpus[i] != EMPTY) {
			tally.migrations += last_cpus[i] != cpu;
			tally.between_nodes += position(last_cpus[i])->node != node;
		}
		last_cpus[i] = cpu;
	}
}

static struct listener listener = { .events = EVENT_SWITCH, .hear = count_placement };

static struct tally observe(int32 count)
{
	intmask mask = disable();

	tally = (struct tally){ 0 };
	for (worker_count = 0; worker_count < count; worker_count++) {
		last_cpus[worker_count] = EMPTY;
		workers[worker_count] = demo_spawn(worker, INITPRIO, "worker%d", worker_count);
	}
	sleepms(duration);
	while (worker_count > 0)
		kill(workers[--worker_count]);
	restore(mask);
	printf("   %7d %10u %11u %8u %10u %13u\n", count, tally.placements, tally.beside_busy,
	       tally.off_node, tally.migrations, tally.between_nodes);
	return tally;
}

static void put_awareness_back(int32 former)
{
	set_topology_aware(former);
}

static void run(void)
{
	struct tally light, crowded;

	demo_at_end(put_awareness_back, set_topology_aware(demo_is("aware")));
	demo_listen(&listener);
	printf("   workers placements beside busy off node migrations between nodes\n");
	light = observe(machine_topology()->cores);
	crowded = observe(2 * cpu_count);
	demo_result("%u of %u placements beside a busy sibling, %u of %u off their node",
		    light.beside_busy, light.placements, crowded.off_node, crowded.placements);
}

DEMO(topology, "topology", "placement that knows of cores and nodes",
     "Workers compute and nap: first one for each core, and then two for each\n"
     "processor. On real hardware a worker is slower beside a busy thread of its\n"
     "core, and off its own node. QEMU shows no difference in speed, so this counts.",
     VARIANTS({ "blind", "any free processor will do", run },
	      { "aware", "an idle core first, and then the worker's own node", run }),
     OPTIONS({ "ms", &duration, 200, 20, 3000, "for each number of workers" }), .is_parallel = true,
     .needs_topology = true);
