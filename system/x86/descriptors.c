/* The segment and interrupt descriptor tables.
 *
 * Everything runs in ring 0, where the processor pushes a trap's frame on the stack in use. That
 * cannot work when the stack has just overflowed, so page faults and double faults go through task
 * gates, the one mechanism of the i386 that brings a stack of its own. A task switch also replaces
 * the page directory, so with MEMORY_PROTECTION off only double faults go that way.
 */
#include <switches.h>
#include <x86/cpu.h>
#include <x86/trap.h>

#define ACCESS_CODE 0x9a
#define ACCESS_DATA 0x92
#define ACCESS_TASK 0x89
#define ACCESS_INTERRUPT_GATE 0x8e
#define ACCESS_TASK_GATE 0x85
#define FLAGS_32_BIT_PAGES 0xc

#define FIRST_TASK_SEGMENT 3

enum task {
	NORMAL_TASK,
	PAGE_FAULT_TASK,
	DOUBLE_FAULT_TASK,
	TASK_COUNT
};

struct task_state {
	uint32 previous, inner_stacks[6];
	uint32 cr3, eip, eflags, eax, ecx, edx, ebx, esp, ebp, esi, edi;
	uint32 es, cs, ss, ds, fs, gs, ldt, io_map;
};

struct table_pointer {
	uint16 limit;
	const void *base;
} __attribute__((packed));

/* In traps.S. */
extern char trap_stubs[], page_fault_task[], double_fault_task[], trap_entry[];
extern struct trap_frame moved_frame; /* at the top of the fault stack */
void load_descriptors(const struct table_pointer *segments, const struct table_pointer *gates,
		      uint32 task_selector);

static PER_CPU uint64 segments[FIRST_TASK_SEGMENT + TASK_COUNT];
static uint64 gates[TRAP_COUNT];
static PER_CPU struct task_state tasks[TASK_COUNT];
static PER_CPU uint32 task_stacks[TASK_COUNT][128];

static uint64 segment(uint64 base, uint64 limit, uint64 access, uint64 flags)
{
	return (limit & 0xffff) | (base & 0xffffff) << 16 | access << 40 | (limit >> 16) << 48 |
	       flags << 52 | (base >> 24) << 56;
}

static uint64 gate(uint64 selector, uint64 offset, uint64 access)
{
	return (offset & 0xffff) | selector << 16 | access << 40 | (offset >> 16) << 48;
}

static uint32 task_selector(enum task task)
{
	return (FIRST_TASK_SEGMENT + task) * sizeof segments[0];
}

static void prepare_task(enum task task, const char *entry)
{
	struct task_state *state = &tasks[task];

	state->eip = (uint32)entry;
	state->esp = (uint32)task_stacks[task] + sizeof task_stacks[task];
	state->eflags = EFLAGS_ALWAYS;
	state->cs = CODE_SELECTOR;
	state->ss = state->ds = state->es = state->fs = state->gs = DATA_SELECTOR;
}

void trap_use_current_stack(uint32 vector)
{
	gates[vector] = gate(CODE_SELECTOR, (uint32)trap_stubs + vector * TRAP_STUB_SIZE,
			     ACCESS_INTERRUPT_GATE);
}

static void fill_gates(void)
{
	for (int32 vector = 0; vector < TRAP_COUNT; vector++)
		trap_use_current_stack(vector);
	if (MEMORY_PROTECTION)
		gates[TRAP_PAGE_FAULT] = gate(task_selector(PAGE_FAULT_TASK), 0, ACCESS_TASK_GATE);
	gates[TRAP_DOUBLE_FAULT] = gate(task_selector(DOUBLE_FAULT_TASK), 0, ACCESS_TASK_GATE);
}

/* Runs in the task of a fault. It makes the normal task continue as if it had trapped on the fault
 * stack. */
void move_trap_to_fault_stack(uint32 vector, uint32 error)
{
	struct task_state *normal = &tasks[NORMAL_TASK];
	struct trap_frame *frame = &moved_frame;

	*frame = (struct trap_frame){
		normal->edi, normal->esi, normal->ebp,	  normal->esp, normal->ebx,
		normal->edx, normal->ecx, normal->eax,	  vector,      error,
		normal->eip, normal->cs,  normal->eflags,
	};
	normal->esp = (uint32)frame;
	normal->eip = (uint32)trap_entry;
	normal->eflags = EFLAGS_ALWAYS;
}

bool8 came_from_fault_stack(const struct trap_frame *frame)
{
	return (uint32)&moved_frame - frame->esp < FAULT_STACK_SIZE;
}

void tasks_use_page_directory(uint32 address)
{
	for (enum task task = 0; task < TASK_COUNT; task++)
		tasks[task].cr3 = address;
}

void descriptors_init(void)
{
	segments[CODE_SELECTOR / 8] = segment(0, 0xfffff, ACCESS_CODE, FLAGS_32_BIT_PAGES);
	segments[DATA_SELECTOR / 8] = segment(0, 0xfffff, ACCESS_DATA, FLAGS_32_BIT_PAGES);
	for (enum task task = 0; task < TASK_COUNT; task++)
		segments[FIRST_TASK_SEGMENT + task] =
			segment((uint32)&tasks[task], sizeof tasks[task] - 1, ACCESS_TASK, 0);

	prepare_task(PAGE_FAULT_TASK, page_fault_task);
	prepare_task(DOUBLE_FAULT_TASK, double_fault_task);
	/* All processors share the gates, so only the first fills them in. */
	if (gates[0] == 0)
		fill_gates();

	load_descriptors(&(struct table_pointer){ sizeof segments - 1, segments },
			 &(struct table_pointer){ sizeof gates - 1, gates },
			 task_selector(NORMAL_TASK));
}
