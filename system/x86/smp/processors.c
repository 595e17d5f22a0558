/* Starts and interrupts the other processors.
 *
 * Each has its own page directory, which maps the PER_CPU variables to a copy of its own. So
 * currpid is an ordinary variable at one address, and means the process that is running here.
 */
#include <memory.h>
#include <string.h>
#include <x86/cpu.h>
#include <x86/machine.h>
#include <x86/paging.h>
#include <x86/smp.h>

_Static_assert(MEMORY_PROTECTION, "several processors need paging");

#define TRAMPOLINE 0x8000
#define SEND_INIT 0x4500
#define SEND_STARTUP 0x4600
#define SEND_NMI 0x4400
#define SEND_VECTOR 0x4000

extern char per_cpu_start[], per_cpu_end[]; /* from kernel.ld */
extern char trampoline_start[], trampoline_end[];

int32 cpu_count = 1;
PER_CPU int32 this_cpu;

static uint32 stale_tlbs; /* a bit for each processor */
static byte apic_ids[MAX_CPUS];
static struct private_memory {
	uint32 directory[PAGE_SIZE / 4];
	uint32 tables[2][PAGE_SIZE / 4]; /* the variables may lie across the end of one table */
	char variables[];
} * memories[MAX_CPUS];

char *starting_stack; /* for trampoline.S */
static volatile int32 starting_cpu;
static void (*starting_entry)(void);

int32 find_processors(void)
{
	int32 count = read_acpi_processors(apic_ids);

	read_topology(apic_ids, count);
	memcpy((void *)TRAMPOLINE, trampoline_start, trampoline_end - trampoline_start);
	return count;
}

uint32 private_memory_size(void)
{
	return sizeof(struct private_memory) + (per_cpu_end - per_cpu_start) + PAGE_SIZE;
}

void *variable_on(int32 cpu, void *variable)
{
	return memories[cpu]->variables + ((char *)variable - per_cpu_start);
}

static void prepare_memory(int32 cpu, char *memory)
{
	struct private_memory *own = (void *)(((uint32)memory + PAGE_SIZE - 1) & -PAGE_SIZE);
	uint32 first_table = (uint32)per_cpu_start / PAGE_TABLE_SPAN;

	memories[cpu] = own;
	memcpy(own->directory, page_directory, PAGE_SIZE);
	memcpy(own->variables, per_cpu_start, per_cpu_end - per_cpu_start);
	for (char *page = per_cpu_start; page < per_cpu_end; page += PAGE_SIZE) {
		uint32 table = (uint32)page / PAGE_TABLE_SPAN;
		uint32 *entries = own->tables[table - first_table];

		if (own->directory[table] != ((uint32)entries | PAGE_WRITABLE)) {
			memcpy(entries, page_entries + table * (PAGE_SIZE / 4), PAGE_SIZE);
			own->directory[table] = (uint32)entries | PAGE_WRITABLE;
		}
		entries[(uint32)page % PAGE_TABLE_SPAN / PAGE_SIZE] =
			(uint32)variable_on(cpu, page) | PAGE_WRITABLE;
	}
	*(int32 *)variable_on(cpu, &this_cpu) = cpu;
}

void adopt_first_processor(char *memory)
{
	prepare_memory(0, memory);
	paging_enable(memories[0]->directory);
}

/* Called from trampoline.S. */
void processor_main(void)
{
	void (*entry)(void) = starting_entry;

	paging_enable(memories[starting_cpu]->directory);
	descriptors_init();
	apic_init();
	starting_cpu = NO_CPU;
	entry();
}

void start_processor(int32 cpu, char *memory, char *stack_top, void (*entry)(void))
{
	prepare_memory(cpu, memory);
	starting_stack = stack_top;
	starting_entry = entry;
	starting_cpu = cpu;
	apic_send(apic_ids[cpu], SEND_INIT);
	apic_send(apic_ids[cpu], SEND_STARTUP | TRAMPOLINE / PAGE_SIZE);
	while (starting_cpu != NO_CPU)
		pause_briefly();
}

void note_stale_tlbs(void)
{
	stale_tlbs = ANY_CPU;
}

void refresh_tlb(void)
{
	if (stale_tlbs >> this_cpu & 1)
		paging_forget_translations();
	stale_tlbs &= ~(1 << this_cpu);
}

void interrupt_processor(int32 cpu)
{
	apic_send(apic_ids[cpu], SEND_VECTOR | TRAP_RESCHEDULE);
}

void send_nmi(int32 cpu)
{
	apic_send(apic_ids[cpu], SEND_NMI);
}
