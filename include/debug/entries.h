/* The entries of the program's .debug_info, with the few attributes that name variables. */
#pragma once

#include <kernel.h>

enum tag {
	TAG_END = 0, /* closes a list of children */
	TAG_ARRAY = 0x01,
	TAG_POINTER = 0x0f,
	TAG_STRUCT = 0x13,
	TAG_TYPEDEF = 0x16,
	TAG_UNION = 0x17,
	TAG_FUNCTION = 0x2e,
};

struct debug_entry {
	enum tag tag;
	const char *name;
	const byte *type, *location;
	uint32 size, count, offset, encoding, code_start, code_size;
	bool8 is_bit_field;

	const byte *unit;
	const byte *next; /* NULL when there are no more entries */
};

struct debug_entry entry_first(void);

/* The next entry in the file. That is the first child, if the entry has children. */
struct debug_entry entry_after(const struct debug_entry *entry);
struct debug_entry entry_type(const struct debug_entry *entry);
