/* Looks at a sample of the states, to see which variables take the most values. */
#include <boot.h>
#include <check/search/advice.h>
#include <check/search/graph.h>
#include <debug/backtrace.h>
#include <debug/symbols.h>
#include <inspect.h>
#include <string.h>

#define SAMPLES 400
#define MOST_WORDS 2048	 /* of the globals, and after them of the stacks */
#define STACK_WORDS 64	 /* from the top of each stack */
#define FILTER_BITS 1024 /* a value sets one bit, so the bits that are set count the values */
#define SHOWN 3

static struct watched {
	const uint32 *address;
	pid32 owner; /* NULLPROC for a global */
	uint32 values, state, seen[FILTER_BITS / 32];
} * words;
static int32 word_count;

static void watch(const uint32 *address, pid32 owner)
{
	if (word_count < MOST_WORDS)
		words[word_count++] = (struct watched){ address, owner };
}

static void count_values(uint32 state)
{
	restore_state(state);
	for (struct watched *word = words; word < words + word_count; word++) {
		const struct procent *owner = &proctab[word->owner];
		uint32 bit = *word->address * 0x9e3779b1 / (0x100000000 / FILTER_BITS);

		if (word->owner != NULLPROC &&
		    (owner->prstate == PR_FREE || (char *)word->address < owner->prstkptr))
			continue;
		if (!(word->seen[bit / 32] >> bit % 32 & 1)) {
			word->values++;
			word->state = state;
		}
		word->seen[bit / 32] |= 1u << bit % 32;
	}
}

static bool name_word(const struct watched *word, struct variable *variable)
{
	struct call_frame frame;

	if (word->owner == NULLPROC)
		return variable_at((uint32)word->address, sizeof(uint32), variable);
	restore_state(word->state);
	frame = frame_of_process(word->owner);
	for (uint32 pc = frame_address(&frame); unwind(&frame); pc = frame_address(&frame)) {
		if (pc >= (uint32)program_code_start &&
		    local_variable_at(pc, frame.registers[REGISTER_ESP], (uint32)word->address,
				      sizeof(uint32), variable))
			return true;
	}
	return false;
}

static void print_busiest_variables(void)
{
	char shown[SHOWN][sizeof(struct variable)];
	int32 count = 0;

	for (int32 tries = 0; count < SHOWN && tries < 8 * SHOWN; tries++) {
		struct watched *most = words;
		struct variable variable;
		bool is_new;

		for (struct watched *word = words; word < words + word_count; word++)
			most = word->values > most->values ? word : most;
		if (most->values < 3)
			return;
		is_new = name_word(most, &variable);
		variable.name[is_new ? strcspn(variable.name, "[") : 0] = '\0';
		for (int32 i = 0; i < count; i++)
			is_new &= strcmp(shown[i], variable.name) != 0;
		if (is_new) {
			kprintf("    %s", strcpy(shown[count++], variable.name));
			if (most->owner != NULLPROC)
				kprintf(" in %s %d \"%s\"", process_noun(), most->owner,
					proctab[most->owner].prname);
			kprintf(", which takes at least %u values\n", most->values);
		}
		most->values = 0;
	}
}

void print_advice(void)
{
	const char *smaller = boot_option("smaller") ?: "";

	if (graph.node_count < 2)
		return;
	words = allocate(MOST_WORDS * sizeof *words);
	restore_state(graph.nodes[graph.node_count - 1].state);
	for (const uint32 *word = (const uint32 *)program_data_start;
	     word < (const uint32 *)program_data_end && word_count < MOST_WORDS / 2; word++)
		watch(word, NULLPROC);
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		for (int32 i = 0; i < STACK_WORDS; i++)
			watch((const uint32 *)proctab[pid].prstkbase - i, pid);
	}
	kprintf("These multiply the states:\n");
	if (positions.highest_pid > 2)
		kprintf("    the number of %s, which is %d\n",
			speaks_of_threads ? "threads" : "processes", positions.highest_pid);
	for (uint32 node = 0; node < graph.node_count; node += graph.node_count / SAMPLES + 1)
		count_values(graph.nodes[node].state);
	print_busiest_variables();
	kprintf("Check a smaller case, with fewer processes or rounds, and bound every counter.\n");
	if (smaller[0] != '\0')
		kprintf("For example, add %s.\n", smaller);
	else
		kprintf("If a size is a #define, such as N, then -D N=3 changes it for one "
			"check.\n");
}
