/* Works out which processors share a core, and which share a node.
 *
 * The lowest bits of an APIC id number the hardware threads of one core, and CPUID says how many
 * bits that is. The firmware's SRAT gives a proximity domain for each APIC id, and each domain is
 * a node.
 */
#include <topology.h>
#include <x86/smp.h>

#define TOPOLOGY_LEAF 11
#define THREAD_LEVEL 1

static struct topology topology = { .nodes = 1, .cores = 1 };

struct cpuid_answer {
	uint32 eax, ebx, ecx, edx;
};

static struct cpuid_answer cpuid(uint32 leaf)
{
	struct cpuid_answer answer;

	__asm__("cpuid"
		: "=a"(answer.eax), "=b"(answer.ebx), "=c"(answer.ecx), "=d"(answer.edx)
		: "a"(leaf), "c"(0));
	return answer;
}

static uint32 bits_for_threads(void)
{
	struct cpuid_answer lowest_level;

	if (cpuid(0).eax < TOPOLOGY_LEAF)
		return 0;
	lowest_level = cpuid(TOPOLOGY_LEAF);
	return (byte)(lowest_level.ecx >> 8) == THREAD_LEVEL ? lowest_level.eax & 0x1f : 0;
}

/* The hardware's numbers may have gaps. Ours count from 0, in the order of first appearance. */
static int32 number_for(uint32 key, uint32 keys[], int32 *count)
{
	for (int32 number = 0; number < *count; number++) {
		if (keys[number] == key)
			return number;
	}
	keys[*count] = key;
	return (*count)++;
}

void read_topology(const byte apic_ids[], int32 count)
{
	uint32 thread_bits = bits_for_threads(), domains[MAX_CPUS] = { 0 }, cores[MAX_CPUS] = { 0 };

	if (count == 0)
		return;
	topology = (struct topology){ .is_described = thread_bits > 0 };
	for (int32 cpu = 0; cpu < count; cpu++) {
		uint32 id = apic_ids[cpu], domain = 0;

		topology.is_described |= read_acpi_domain(id, &domain);
		topology.cpus[cpu] = (struct cpu_position){
			.node = number_for(domain, domains, &topology.nodes),
			.core = number_for(id >> thread_bits, cores, &topology.cores),
			.thread = (int32)(id & ((1u << thread_bits) - 1)),
		};
	}
	for (int32 node = 0; node < topology.nodes; node++)
		topology.node_kib[node] = read_acpi_domain_kib(domains[node]);
}

const struct topology *machine_topology(void)
{
	return &topology;
}
