/* Saves and restores the state: all the memory that the program and the kernel have written.
 *
 * Memory is cut into 64-byte pieces, and each different content is stored once and given a number.
 * The numbers of 16 pieces make another such item, and so on up to one item for the whole state.
 * So a step costs only the pieces that it changed, and states are compared exactly, not by a hash.
 */
#include <boot.h>
#include <check/states/store.h>
#include <memory.h>

#define WORDS (PIECE_SIZE / 4)
#define LEVELS 4 /* of items above the pieces: WORDS to this power is MAX_PIECES */
#define MAX_ITEMS (4u << 20)
#define TABLE_SIZE (2 * MAX_ITEMS)
#define PROGRAM_HEAP_SIZE (128u << 20)
#define MAX_COMPARED (1u << 20) /* bytes of the program's variables */

typedef uint32 item[WORDS];

bool store_is_full, program_memory_changed, writes_anywhere;

uint32 arena_start;
static uint32 arena_next;
static item *items;
static uint32 item_count, *table, *notes;

static struct piece {
	uint32 *memory;
	uint32 original; /* the item that it held at first */
	bool is_changed;
} * pieces;
static uint32 piece_count, compared_count;
static uint16 *piece_numbers; /* by address; trusted only if the piece points back */

/* The state that memory was last in. Level 0 has, for each piece, its item xor its original, so
 * that a piece that has not been used yet has 0. Each level has an item for 16 of those below. */
static uint32 *tree[LEVELS + 1];
static uint16 *changed;
static uint32 changed_count;

void *allocate(uint32 size)
{
	uint32 start = arena_next;

	arena_next += (size + PIECE_SIZE - 1) & -PIECE_SIZE;
	if (arena_next > (uint32)maxheap)
		panic("the checker needs a machine with more memory");
	return (void *)start;
}

static inline bool same(const uint32 *a, const uint32 *b)
{
	uint32 difference = 0;

#pragma GCC unroll 16
	for (int32 i = 0; i < WORDS; i++)
		difference |= a[i] ^ b[i];
	return difference == 0;
}

static inline void copy(uint32 *to, const uint32 *from)
{
#pragma GCC unroll 16
	for (int32 i = 0; i < WORDS; i++)
		to[i] = from[i];
}

static uint32 number_of(const uint32 *content)
{
	uint32 hash = 0, *slot;

#pragma GCC unroll 16
	for (int32 i = 0; i < WORDS; i++)
		hash = ((hash << 13 | hash >> 19) ^ content[i]) * 0x9e3779b1;
	/* The table holds numbers plus one. Garbage in it is harmless, so it is never cleared. */
	for (hash = hash / (0x100000000 / TABLE_SIZE);
	     *(slot = &table[hash % TABLE_SIZE]) - 1 < item_count; hash++) {
		if (same(items[*slot - 1], content))
			return *slot - 1;
	}
	copy(items[item_count], content);
	*slot = ++item_count;
	/* Leave room for the steps that tell the story. */
	store_is_full |= item_count > MAX_ITEMS - 4 * MAX_PIECES;
	return item_count - 1;
}

static uint32 add_piece(uint32 *memory, uint16 *number, bool is_stack)
{
	if (piece_count == MAX_PIECES)
		abandon_search("the program uses more than 4 MiB of memory, which is the limit");
	pieces[piece_count] = (struct piece){ memory, is_stack ? 0 : number_of(memory) };
	return *number = piece_count++;
}

static inline uint32 find_piece(uint32 address, bool is_stack)
{
	uint32 *memory = (uint32 *)(address & -PIECE_SIZE);
	uint16 *number = &piece_numbers[address / PIECE_SIZE];

	if (*number < piece_count && pieces[*number].memory == memory)
		return *number;
	return add_piece(memory, number, is_stack);
}

uint32 piece_of(uint32 address)
{
	return find_piece(address, false);
}

static void mark(uint32 number)
{
	if (!pieces[number].is_changed)
		changed[changed_count++] = number;
	pieces[number].is_changed = true;
}

void will_write(const volatile void *start, uint32 size)
{
	for (uint32 at = (uint32)start & -PIECE_SIZE; at < (uint32)start + size; at += PIECE_SIZE)
		mark(find_piece(at, false));
}

void has_written_stack(uint32 start, uint32 end)
{
	for (uint32 at = start & -PIECE_SIZE; at < end; at += PIECE_SIZE)
		mark(find_piece(at, true));
}

static const uint32 *saved_content(uint32 number)
{
	return items[tree[0][number] ^ pieces[number].original];
}

/* Assembly writes without a hook. So does a call that returns a struct into a variable. */
static void find_unannounced_writes(void)
{
	for (uint32 number = 0; number < (writes_anywhere ? piece_count : compared_count); number++)
		mark(number);
}

/* The list holds places of the level below. Replaces them by those of their parents. */
static void update_level(int32 level)
{
	uint32 count = 0;

	for (uint32 i = 0; i < changed_count; i++) {
		uint32 parent = changed[i] / WORDS;

		if (tree[level][parent] != NONE)
			changed[count++] = parent;
		tree[level][parent] = NONE;
	}
	changed_count = count;
	while (count-- > 0)
		tree[level][changed[count]] = number_of(&tree[level - 1][changed[count] * WORDS]);
}

uint32 save_state(void)
{
	uint32 count = 0;

	find_unannounced_writes();
	program_memory_changed = false;
	for (uint32 i = 0; i < changed_count; i++) {
		struct piece *piece = &pieces[changed[i]];

		piece->is_changed = false;
		if (same(piece->memory, saved_content(changed[i])))
			continue;
		tree[0][changed[i]] = number_of(piece->memory) ^ piece->original;
		program_memory_changed |= changed[i] < compared_count;
		changed[count++] = changed[i];
	}
	changed_count = count;
	for (int32 level = 1; level <= LEVELS; level++)
		update_level(level);
	changed_count = 0;
	return tree[LEVELS][0];
}

static void restore_branch(int32 level, uint32 place, uint32 wanted)
{
	tree[level][place] = wanted;
	if (level == 0) {
		copy(pieces[place].memory, saved_content(place));
		return;
	}
	for (uint32 i = 0; i < WORDS; i++) {
		if (tree[level - 1][place * WORDS + i] != items[wanted][i])
			restore_branch(level - 1, place * WORDS + i, items[wanted][i]);
	}
}

void restore_state(uint32 state)
{
	if (changed_count > 0)
		find_unannounced_writes();
	while (changed_count > 0) {
		uint32 number = changed[--changed_count];

		pieces[number].is_changed = false;
		copy(pieces[number].memory, saved_content(number));
	}
	restore_branch(LEVELS, 0, state);
}

static item sequence; /* its first word is the number of all that came before */
static int32 sequence_length;

void begin_numbering(void)
{
	sequence[0] = NONE;
	sequence_length = 1;
}

void add_to_numbering(uint32 word)
{
	if (sequence_length == WORDS) {
		sequence[0] = number_of(sequence);
		sequence_length = 1;
	}
	sequence[sequence_length++] = word;
}

uint32 end_numbering(void)
{
	add_to_numbering(NONE);
	while (sequence_length < WORDS)
		sequence[sequence_length++] = 0;
	return number_of(sequence);
}

void add_globals_to_numbering(void)
{
	uint32 number = 0;

	for (; number + WORDS <= compared_count; number += WORDS)
		add_to_numbering(tree[1][number / WORDS]);
	for (; number < compared_count; number++)
		add_to_numbering(tree[0][number]);
}

bool is_numbered_global(uint32 address)
{
	return address - (uint32)program_data_start < compared_count * PIECE_SIZE;
}

uint32 *note_for_state(uint32 state)
{
	return &notes[state];
}

void store_init(void)
{
	uint32 size = memlist.mlength - PROGRAM_HEAP_SIZE;

	arena_next = arena_start = (uint32)getstk(size) + sizeof(uint32) - size;
	items = allocate(MAX_ITEMS * sizeof *items);
	table = allocate(TABLE_SIZE * sizeof *table);
	notes = allocate(MAX_ITEMS * sizeof *notes);
	pieces = allocate(MAX_PIECES * sizeof *pieces);
	piece_numbers = allocate(arena_start / PIECE_SIZE * sizeof *piece_numbers);
	changed = allocate(MAX_PIECES * sizeof *changed);
	for (uint32 level = 0, width = MAX_PIECES; level <= LEVELS; level++, width /= WORDS) {
		tree[level] = allocate(width * sizeof(uint32));
		for (uint32 i = 0; i < width; i++)
			tree[level][i] = 0;
	}
	number_of((item){ 0 });

	for (char *at = program_data_start;
	     at < program_data_end && piece_count < MAX_COMPARED / PIECE_SIZE; at += PIECE_SIZE)
		piece_of((uint32)at);
	compared_count = piece_count;
}
