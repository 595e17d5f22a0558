/* The names of a program's variables. .debug_info is a tree of entries for variables and types
 * (DWARF 4, sections 2 to 5); the program's own come first in it. */
#include <boot.h>
#include <debug/dwarf.h>
#include <debug/entries.h>
#include <debug/symbols.h>
#include <stdio.h>

#define OPERATION_ADDRESS 0x03
#define OPERATION_FRAME_OFFSET 0x91
#define ENCODING_FLOAT 4
#define ENCODING_SIGNED 5
#define ENCODING_SIGNED_CHAR 6

static uint32 size_of(struct debug_entry type);

/* The size of the part of an array that remains after its earlier dimensions have been indexed. */
static uint32 size_from(const struct debug_entry *array, struct debug_entry dimension)
{
	uint32 size = size_of(entry_type(array));

	for (; dimension.tag != TAG_END; dimension = entry_after(&dimension))
		size *= dimension.count;
	return size;
}

static uint32 size_of(struct debug_entry type)
{
	while (type.size == 0 && type.tag != TAG_ARRAY && type.type != NULL)
		type = entry_type(&type);
	return type.tag == TAG_ARRAY ? size_from(&type, entry_after(&type)) : type.size;
}

#define APPEND(variable, ...) \
	snprintf((variable)->name + strlen((variable)->name), \
		 sizeof(variable)->name - strlen((variable)->name), __VA_ARGS__)

static void index_array(const struct debug_entry *array, uint32 *offset, struct variable *variable)
{
	for (struct debug_entry dimension = entry_after(array); dimension.tag != TAG_END;) {
		uint32 stride;

		dimension = entry_after(&dimension);
		stride = size_from(array, dimension);
		if (stride == 0)
			return;
		APPEND(variable, "[%u]", *offset / stride);
		*offset %= stride;
	}
}

/* Returns the member that holds offset, or an entry without a type. */
static struct debug_entry select_member(const struct debug_entry *record, uint32 *offset,
					struct variable *variable)
{
	struct debug_entry member = entry_after(record);

	while (member.tag != TAG_END && *offset - member.offset >= size_of(entry_type(&member)))
		member = entry_after(&member);
	if (member.is_bit_field) /* its neighbours are read and written with it */
		return (struct debug_entry){ .tag = TAG_END };
	*offset -= member.offset;
	if (member.name != NULL)
		APPEND(variable, ".%s", member.name);
	return member;
}

/* Follows the declaration's type down to the part that is size bytes at offset. */
static bool name_part(struct debug_entry entry, uint32 offset, uint32 size,
		      struct variable *variable)
{
	if (entry.type == NULL || offset >= size_of(entry_type(&entry)))
		return false;
	*variable = (struct variable){ .kind = VALUE_UNSIGNED };
	APPEND(variable, "%s", entry.name);
	while (entry.type != NULL && entry.tag != TAG_POINTER) {
		entry = entry_type(&entry);
		if (entry.tag == TAG_TYPEDEF && strcmp(entry.name, "sid32") == 0)
			variable->is_semaphore = true;
		if (entry.tag != TAG_ARRAY && entry.tag != TAG_STRUCT && entry.tag != TAG_UNION)
			continue;
		if (size > sizeof(uint64) && size >= size_of(entry))
			break;
		if (entry.tag == TAG_ARRAY)
			index_array(&entry, &offset, variable);
		else if (size == 0)
			break;
		else
			entry = select_member(&entry, &offset, variable);
	}
	if (entry.encoding != 0 && entry.size == sizeof(uint64) && size == sizeof(uint32))
		APPEND(variable, offset == 0 ? " (low half)" : " (high half)");
	else if (entry.tag == TAG_POINTER)
		variable->kind = VALUE_POINTER;
	else if (entry.encoding == ENCODING_FLOAT)
		variable->kind = VALUE_REAL;
	else if (entry.encoding == ENCODING_SIGNED || entry.encoding == ENCODING_SIGNED_CHAR)
		variable->kind = VALUE_SIGNED;
	return true;
}

bool local_variable_at(uint32 pc, uint32 frame, uint32 address, uint32 size,
		       struct variable *variable)
{
	bool in_function = false;

	for (struct debug_entry entry = entry_first(); entry.next != NULL;
	     entry = entry_after(&entry)) {
		const byte *operand = entry.location + 1;
		uint32 start;

		if (entry.tag == TAG_FUNCTION)
			in_function = pc - entry.code_start < entry.code_size;
		if (entry.location == NULL || entry.name == NULL)
			continue;
		if (entry.location[0] == OPERATION_ADDRESS)
			start = dwarf_fixed(&operand, 4);
		else if (entry.location[0] == OPERATION_FRAME_OFFSET && in_function)
			start = frame + dwarf_signed(&operand);
		else
			continue;
		if (address >= start && name_part(entry, address - start, size, variable))
			return true;
	}
	return false;
}

bool variable_at(uint32 address, uint32 size, struct variable *variable)
{
	return local_variable_at(0, 0, address, size, variable);
}
