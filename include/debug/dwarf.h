/* Reading the encodings of DWARF 4. Each function moves the cursor past what it read. */
#pragma once

#include <kernel.h>
#include <string.h>

static inline uint32 dwarf_fixed(const byte **cursor, int32 size)
{
	uint32 value = 0;

	for (int32 i = 0; i < size && i < 4; i++)
		value |= (uint32)(*cursor)[i] << 8 * i;
	*cursor += size;
	return value;
}

/* Seven bits a byte, lowest first; the top bit says that more follow. */
static inline uint32 dwarf_number(const byte **cursor, bool8 is_signed)
{
	uint32 value = 0, shift = 0;
	byte part;

	do {
		part = *(*cursor)++;
		if (shift < 32)
			value |= (uint32)(part & 0x7f) << shift;
		shift += 7;
	} while (part & 0x80);
	return is_signed && shift < 32 && (part & 0x40) ? value | ~0u << shift : value;
}

static inline uint32 dwarf_unsigned(const byte **cursor)
{
	return dwarf_number(cursor, FALSE);
}

static inline int32 dwarf_signed(const byte **cursor)
{
	return (int32)dwarf_number(cursor, TRUE);
}

static inline const char *dwarf_string(const byte **cursor)
{
	const char *text = (const char *)*cursor;

	*cursor += strlen(text) + 1;
	return text;
}

/* Every unit starts with its length. Returns its end. */
static inline const byte *dwarf_unit_end(const byte **cursor)
{
	uint32 length = dwarf_fixed(cursor, 4);

	return *cursor + length;
}
