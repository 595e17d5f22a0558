/* Decodes the entries of .debug_info (DWARF 4, section 7.5). An entry is a number, which selects a
 * list of attributes and their forms in .debug_abbrev, followed by the values. */
#include <boot.h>
#include <debug/dwarf.h>
#include <debug/entries.h>

#define UNIT_HEADER_SIZE 11

enum attribute {
	LOCATION = 0x02,
	NAME = 0x03,
	BYTE_SIZE = 0x0b,
	BIT_SIZE = 0x0d,
	LOW_PC = 0x11,
	HIGH_PC = 0x12,
	UPPER_BOUND = 0x2f,
	MEMBER_OFFSET = 0x38,
	ENCODING = 0x3e,
	SPECIFICATION = 0x47,
	TYPE = 0x49,
};

enum form {
	FORM_BLOCK_1 = 0x0a,
	FORM_DATA_1 = 0x0b,
	FORM_DATA_2 = 0x05,
	FORM_DATA_8 = 0x07,
	FORM_STRING = 0x08,
	FORM_FLAG = 0x0c,
	FORM_SIGNED = 0x0d,
	FORM_STRING_OFFSET = 0x0e,
	FORM_UNSIGNED = 0x0f,
	FORM_EXPRESSION = 0x18,
	FORM_PRESENT = 0x19,
};

extern char program_debug_info_size[]; /* from kernel.ld: its address is the value */
static const byte *info, *abbreviations, *strings;

/* A number, or the address of a string or an expression. */
static uint32 read_value(const byte **cursor, enum form form)
{
	uint32 length;

	switch (form) {
	case FORM_PRESENT:
		return 1;
	case FORM_DATA_1:
	case FORM_FLAG:
		return dwarf_fixed(cursor, 1);
	case FORM_DATA_2:
		return dwarf_fixed(cursor, 2);
	case FORM_DATA_8:
		return dwarf_fixed(cursor, 8);
	case FORM_SIGNED:
	case FORM_UNSIGNED:
		return dwarf_number(cursor, form == FORM_SIGNED);
	case FORM_STRING:
		return (uint32)dwarf_string(cursor);
	case FORM_STRING_OFFSET:
		return (uint32)strings + dwarf_fixed(cursor, 4);
	case FORM_BLOCK_1:
	case FORM_EXPRESSION:
		length = form == FORM_BLOCK_1 ? dwarf_fixed(cursor, 1) : dwarf_unsigned(cursor);
		*cursor += length;
		return (uint32)*cursor - length;
	default:
		return dwarf_fixed(cursor, 4);
	}
}

/* Returns where the abbreviation's tag is. */
static const byte *find_abbreviation(const byte *unit, uint32 number)
{
	const byte *field = unit + 6, *cursor = abbreviations + dwarf_fixed(&field, 4);

	while (dwarf_unsigned(&cursor) != number) {
		dwarf_unsigned(&cursor);
		cursor++;
		while (dwarf_unsigned(&cursor) != 0)
			dwarf_unsigned(&cursor);
		cursor++;
	}
	return cursor;
}

static struct debug_entry read_entry(const byte *unit, const byte *cursor)
{
	struct debug_entry entry = { .unit = unit }, declaration;
	uint32 number = dwarf_unsigned(&cursor), attribute;
	const byte *shape = NULL;

	if (number != 0) {
		shape = find_abbreviation(unit, number);
		entry.tag = dwarf_unsigned(&shape);
		shape++; /* whether it has children */
	}
	while (number != 0 && (attribute = dwarf_unsigned(&shape)) != 0) {
		enum form form = dwarf_unsigned(&shape);
		uint32 value = read_value(&cursor, form);

		switch (attribute) {
		case LOCATION:
			entry.location = form == FORM_EXPRESSION ? (const byte *)value : NULL;
			break;
		case NAME:
			entry.name = (const char *)value;
			break;
		case BYTE_SIZE:
			entry.size = value;
			break;
		case BIT_SIZE:
			entry.is_bit_field = TRUE;
			break;
		case LOW_PC:
			entry.code_start = value;
			break;
		case HIGH_PC:
			entry.code_size = value;
			break;
		case UPPER_BOUND:
			entry.count = form == FORM_EXPRESSION ? 0 : value + 1;
			break;
		case MEMBER_OFFSET:
			entry.offset = value;
			break;
		case ENCODING:
			entry.encoding = value;
			break;
		case SPECIFICATION:
			declaration = read_entry(unit, unit + value);
			entry.name = declaration.name;
			entry.type = declaration.type;
			break;
		case TYPE:
			entry.type = unit + value;
			break;
		}
	}
	entry.next = cursor;
	return entry;
}

static struct debug_entry first_of_unit(const byte *unit)
{
	if (unit >= info + (uint32)program_debug_info_size)
		return (struct debug_entry){ .next = NULL };
	return read_entry(unit, unit + UNIT_HEADER_SIZE);
}

struct debug_entry entry_first(void)
{
	info = image_section(".debug_info").start;
	abbreviations = image_section(".debug_abbrev").start;
	strings = image_section(".debug_str").start;
	return info != NULL ? first_of_unit(info) : (struct debug_entry){ .next = NULL };
}

struct debug_entry entry_after(const struct debug_entry *entry)
{
	const byte *cursor = entry->unit, *end = dwarf_unit_end(&cursor);

	return entry->next < end ? read_entry(entry->unit, entry->next) : first_of_unit(end);
}

struct debug_entry entry_type(const struct debug_entry *entry)
{
	return entry->type != NULL ? read_entry(entry->unit, entry->type)
				   : (struct debug_entry){ .unit = entry->unit };
}
