/* Each process remembers what its marked loads have read, until it writes to the same place. If the
 * variable still has that value then, the load could have come just before the store, and nothing
 * is lost. What is remembered is part of the state. */
#include <check/flow/lost_updates.h>
#include <check/flow/marks.h>
#include <check/stepping/current.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <stdio.h>
#include <string.h>

#define MOST_LOADS 16 /* for each process; the oldest is then forgotten */
#define PLACE_SIZE 48
#define UPDATE_BITS 16

static struct memory_of_loads {
	int32 count;
	struct load {
		uint32 code, address, size;
		uint32 was_overtaken; /* before this process made another write there */
		uint64 value;
	} loads[MOST_LOADS];
} __attribute__((aligned(PIECE_SIZE))) memories[NPROC];

/* In a replay only: who changed the variable after each load. */
static struct change {
	char name[PROCESS_LABEL_SIZE];
	uint32 site;
} changes[NPROC][MOST_LOADS];

/* A process may read many places and update few, as in the bakery algorithm. So the search learns
 * which it updates, and remembers only those. Two pairs may share a bit, which costs only states.
 */
static uint32 updates[(1 << UPDATE_BITS) / 32];

static uint32 bit_for_update(uint32 address)
{
	return (address * NPROC + currpid) * 0x9e3779b1 >> (32 - UPDATE_BITS);
}

static bool is_updated_here(uint32 address)
{
	return updates[bit_for_update(address) / 32] >> bit_for_update(address) % 32 & 1;
}

static void learn_update(uint32 address)
{
	has_learned |= !is_updated_here(address);
	updates[bit_for_update(address) / 32] |= 1u << bit_for_update(address) % 32;
}

static uint64 value_at(uint32 address, uint32 size)
{
	uint64 value = 0;

	for (uint32 i = 0; i < size && i < sizeof value; i++)
		value = value << 8 | ((const byte *)address)[i];
	return value;
}

static bool has_changed(const struct load *load)
{
	return load->was_overtaken || value_at(load->address, load->size) != load->value;
}

static bool overlaps(const struct load *load, const struct hook *hook)
{
	return load->address < hook->address + hook->size &&
	       hook->address < load->address + load->size;
}

static void forget_load(pid32 pid, int32 place)
{
	struct memory_of_loads *memory = &memories[pid];

	will_write(memory, (char *)&memory->loads[memory->count] - (char *)memory);
	for (memory->count--; place < memory->count; place++) {
		memory->loads[place] = memory->loads[place + 1];
		changes[pid][place] = changes[pid][place + 1];
	}
	memory->loads[place] = (struct load){ 0 };
}

void forget_loads_of(pid32 pid)
{
	while (memories[pid].count > 0)
		forget_load(pid, memories[pid].count - 1);
}

static void remember_load(const struct hook *hook)
{
	struct memory_of_loads *memory = &memories[currpid];

	for (int32 place = memory->count; place-- > 0;) {
		if (memory->loads[place].code == hook->code &&
		    overlaps(&memory->loads[place], hook))
			forget_load(currpid, place);
	}
	if (memory->count == MOST_LOADS)
		forget_load(currpid, 0);
	will_write(memory, (char *)&memory->loads[memory->count + 1] - (char *)memory);
	changes[currpid][memory->count].site = 0;
	memory->loads[memory->count++] =
		(struct load){ hook->code, hook->address, hook->size,
			       .value = value_at(hook->address, hook->size) };
}

/* The last write that finds the value as it was read is the one that changes it. */
static void note_change(const struct hook *hook)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		for (int32 place = 0; pid != currpid && place < memories[pid].count; place++) {
			const struct load *load = &memories[pid].loads[place];

			if (overlaps(load, hook) && !has_changed(load)) {
				process_label(currpid, changes[pid][place].name);
				changes[pid][place].site = program_site(frame_at_hook());
			}
		}
	}
}

static const char *describe_site(uint32 site, char text[PLACE_SIZE])
{
	snprintf(text, PLACE_SIZE, "%s:%d", source_line_at(site).file, source_line_at(site).line);
	return text;
}

static void report(const struct load *load, const struct change *change, const struct mark *store)
{
	char label[PROCESS_LABEL_SIZE];
	char sentence[300] = "", other[100] = "another process changed it", sites[2][PLACE_SIZE];
	struct variable variable;

	if (narrator != NULL) {
		if (change->site != 0)
			snprintf(other, sizeof other, "\"%s\" changed it at %s", change->name,
				 describe_site(change->site, sites[0]));
		snprintf(sentence, sizeof sentence,
			 "race on %s: an update is lost; volatile does not make it atomic.\n"
			 "\"%s\" read it at %s, then %s,\nand the write at %s uses the old value.",
			 variable_at(load->address, load->size, &variable) ? variable.name
									   : store->name,
			 process_label(currpid, label), describe_site(load->code - 1, sites[0]),
			 other, describe_site(program_site(frame_at_hook()), sites[1]));
	}
	note_race(sentence);
}

static bool is_computed_from(const struct mark *store, const struct load *load)
{
	uint32 number = mark_at(MARK_UPDATE_LOAD, load->code)->number;

	for (const uint32 *each = store->loads; *each != 0; each++) {
		if (*each == number)
			return true;
	}
	return false;
}

static void note_write(const struct hook *hook, const struct mark *store)
{
	struct memory_of_loads *memory = &memories[currpid];

	if (store != NULL)
		learn_update(hook->address);
	for (int32 place = memory->count; place-- > 0;) {
		struct load *load = &memory->loads[place];

		if (!overlaps(load, hook))
			continue;
		if (!has_changed(load)) {
			forget_load(currpid, place);
		} else if (store != NULL && is_computed_from(store, load)) {
			report(load, &changes[currpid][place], store);
			forget_load(currpid, place);
		} else {
			will_write(load, sizeof *load);
			load->was_overtaken = true;
		}
	}
}

void look_for_lost_update(const struct hook *hook)
{
	if (hook->kind == HOOK_READ || !is_variable(hook) ||
	    hook->address < (uint32)program_data_start)
		return;
	if (hook->kind == HOOK_VOLATILE_READ) {
		if ((narrator != NULL || is_updated_here(hook->address)) &&
		    mark_at(MARK_UPDATE_LOAD, hook->code) != NULL)
			remember_load(hook);
		return;
	}
	if (narrator != NULL)
		note_change(hook);
	note_write(hook, hook->kind == HOOK_VOLATILE_WRITE ? mark_at(MARK_UPDATE_STORE, hook->code)
							   : NULL);
}

void add_loads_to_numbering(pid32 pid)
{
	const struct memory_of_loads *memory = &memories[pid];

	add_to_numbering(memory->count);
	for (const uint32 *word = (const uint32 *)memory->loads;
	     word < (const uint32 *)&memory->loads[memory->count]; word++)
		add_to_numbering(*word);
}
