/* Source lines. For each file, .debug_line holds a small program whose output is a table of
 * addresses and lines (DWARF 4, section 6.2). This file runs that program until it passes the
 * wanted address. */
#include <boot.h>
#include <debug/dwarf.h>
#include <debug/symbols.h>

enum opcode {
	EXTENDED = 0,
	COPY = 1,
	ADVANCE_ADDRESS = 2,
	ADVANCE_LINE = 3,
	SET_FILE = 4,
	ADD_CONSTANT = 8,
	FIXED_ADVANCE = 9,
	END_SEQUENCE = 1, /* these two follow EXTENDED */
	SET_ADDRESS = 2,
};

struct line_program {
	const byte *next, *end;
	const byte *operand_counts, *files;
	int32 line_base, line_range, first_special;
};

struct row {
	uint32 address, file;
	int32 line;
	bool ends_sequence;
};

static bool read_header(const byte *cursor, struct line_program *program)
{
	uint32 version;

	program->end = dwarf_unit_end(&cursor);
	version = dwarf_fixed(&cursor, 2);
	if (version > 4)
		return false;
	program->next = dwarf_unit_end(&cursor);
	cursor +=
		version == 4 ? 3 : 2; /* instruction sizes and a default that do not matter here */
	program->line_base = (signed char)*cursor++;
	program->line_range = *cursor++;
	program->first_special = *cursor++;
	program->operand_counts = cursor - 1;
	cursor += program->first_special - 1;
	while (*dwarf_string(&cursor) != '\0')
		continue; /* the folders */
	program->files = cursor;
	return true;
}

static const char *file_name(const struct line_program *program, uint32 number)
{
	const byte *cursor = program->files;

	while (*cursor != '\0') {
		const char *path = dwarf_string(&cursor), *slash = strrchr(path, '/');

		if (--number == 0)
			return slash != NULL ? slash + 1 : path;
		for (int32 unused = 0; unused < 3; unused++)
			dwarf_unsigned(&cursor);
	}
	return "?";
}

/* Runs one instruction. Returns whether it completed a row. */
static bool execute(struct line_program *program, struct row *row)
{
	const byte **cursor = &program->next;
	int32 opcode = *(*cursor)++;

	if (opcode >= program->first_special) {
		opcode -= program->first_special;
		row->address += opcode / program->line_range;
		row->line += program->line_base + opcode % program->line_range;
		return true;
	}
	if (opcode == EXTENDED) {
		uint32 length = dwarf_unsigned(cursor);
		const byte *operand = *cursor + 1;

		row->ends_sequence = **cursor == END_SEQUENCE;
		if (**cursor == SET_ADDRESS)
			row->address = dwarf_fixed(&operand, 4);
		*cursor += length;
		return row->ends_sequence;
	}
	if (opcode == ADVANCE_ADDRESS)
		row->address += dwarf_unsigned(cursor);
	else if (opcode == ADVANCE_LINE)
		row->line += dwarf_signed(cursor);
	else if (opcode == SET_FILE)
		row->file = dwarf_unsigned(cursor);
	else if (opcode == ADD_CONSTANT)
		row->address += (255 - program->first_special) / program->line_range;
	else if (opcode == FIXED_ADVANCE)
		row->address += dwarf_fixed(cursor, 2);
	else
		for (int32 i = 0; i < program->operand_counts[opcode]; i++)
			dwarf_unsigned(cursor);
	return opcode == COPY;
}

static bool find_row(struct line_program *program, uint32 address, struct row *found)
{
	static const struct row initial = { .file = 1, .line = 1 };
	struct row row = initial;

	found->ends_sequence = true;
	while (program->next < program->end) {
		if (!execute(program, &row))
			continue;
		if (!found->ends_sequence && found->address <= address && address < row.address)
			return true;
		*found = row;
		if (row.ends_sequence)
			row = initial;
	}
	return false;
}

/* The search begins with the file that held the previous address, and goes round from there. */
struct source_line next_source_line(const byte **unit, uint32 address)
{
	struct section lines = image_section(".debug_line");
	const byte *first = *unit = *unit ?: lines.start;
	struct line_program program;
	struct row row = { 0 };

	while (*unit < lines.end) {
		if (read_header(*unit, &program) && find_row(&program, address, &row))
			return (struct source_line){ file_name(&program, row.file), row.line };
		*unit = program.end < lines.end ? program.end : lines.start;
		if (*unit == first)
			break;
	}
	return (struct source_line){ "?", 0 };
}

struct source_line source_line_at(uint32 address)
{
	const byte *unit = NULL;

	return next_source_line(&unit, address);
}
