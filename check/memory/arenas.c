/* An arena has a shelf for each size of slot. Only the shadow says which slots are in use, so once
 * a block is freed the state is what it was before.
 *
 * A free slot is not handed out while anything still points into it. So a stale pointer never
 * reaches a new block, and yet a loop that allocates and frees for ever has few states.
 */
#include <check/memory/arenas.h>
#include <check/memory/shadow.h>
#include <check/stepping/current.h>

#define SMALLEST_SLOT 64 /* each shelf's are four times the size of those before */
#define LEAST_GAP 16
#define MOST_SEARCHED (32 << 10) /* bytes of the globals, and of each stack */

uint32 arenas_start, arenas_size;

/* How much of each shelf has been used in any state. Nothing can point to the rest. */
static uint32 ever_used[ARENAS * SHELVES];

static struct {
	uint32 start, size, slot_size;
	bool is_pointed_to[SHELF_SIZE / SMALLEST_SLOT];
} sought;

void arenas_init(void)
{
	arenas_size = ARENAS * ARENA_SIZE;
	arenas_start = ((uint32)getmem(arenas_size + 2 * PAGE_SIZE) + 2 * PAGE_SIZE) & -PAGE_SIZE;
}

static uint32 slot_size_on(uint32 shelf)
{
	return SMALLEST_SLOT << shelf % SHELVES * 2;
}

uint32 slot_of(uint32 address)
{
	uint32 offset = address - arenas_start;

	return address - offset % slot_size_on(offset / SHELF_SIZE);
}

void visit_arena_of(pid32 pid, range_visitor *visit)
{
	for (int32 shelf = pid * SHELVES; pid < ARENAS && shelf < (pid + 1) * SHELVES; shelf++) {
		uint32 start = arenas_start + shelf * SHELF_SIZE;

		if (ever_used[shelf] > 0)
			visit((uint32 *)start, (uint32 *)(start + ever_used[shelf]));
	}
}

static void note_pointers(uint32 *start, uint32 *end)
{
	for (const uint32 *word = start; word < end; word++) {
		if (*word - sought.start < sought.size)
			sought.is_pointed_to[(*word - sought.start) / sought.slot_size] = true;
	}
}

static void seek_pointers(uint32 start, uint32 size, uint32 slot_size, uint32 own_start)
{
	sought.start = start;
	sought.size = size;
	sought.slot_size = slot_size;
	for (uint32 slot = 0; slot < size / slot_size; slot++)
		sought.is_pointed_to[slot] = false;
	visit_globals_and_stacks(note_pointers, own_start, MOST_SEARCHED);
	for (pid32 pid = 0; pid < ARENAS && pid <= positions.highest_pid; pid++)
		visit_arena_of(pid, note_pointers);
}

bool is_pointed_to(uint32 start, uint32 size, uint32 own_start)
{
	seek_pointers(start, size, size, own_start);
	return sought.is_pointed_to[0];
}

static uint32 find_on_shelf(uint32 shelf, uint32 own_start)
{
	uint32 start = arenas_start + shelf * SHELF_SIZE, size = slot_size_on(shelf);
	bool has_sought = false;

	for (uint32 offset = 0; offset < ever_used[shelf]; offset += size) {
		if (length_with(FORBIDDEN, start + offset, size) < size)
			continue;
		if (!has_sought)
			seek_pointers(start, ever_used[shelf], size, own_start);
		has_sought = true;
		if (!sought.is_pointed_to[offset / size])
			return start + offset;
	}
	if (ever_used[shelf] == SHELF_SIZE)
		return 0;
	ever_used[shelf] += size;
	return start + ever_used[shelf] - size;
}

uint32 find_free_slot(uint32 size, uint32 own_start)
{
	uint32 slot = 0;

	for (uint32 shelf = 0; shelf < SHELVES && slot == 0; shelf++) {
		if (size <= slot_size_on(shelf) - LEAST_GAP)
			slot = find_on_shelf((currpid < ARENAS ? currpid : 0) * SHELVES + shelf,
					     own_start);
	}
	return slot;
}
