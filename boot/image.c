/* The kernel's own ELF file, which lies in memory at image_start. */
#include <boot.h>
#include <string.h>

struct file_header {
	byte identity[16];
	uint16 type, machine;
	uint32 version, entry, segments_offset, sections_offset, flags;
	uint16 header_size, segment_size, segment_count, section_size, section_count, names_section;
};

struct section_header {
	uint32 name, type, flags, address, offset, size, link, info, alignment, entry_size;
};

static const struct file_header *const file = (const struct file_header *)image_start;

static const struct section_header *sections(void)
{
	return (const struct section_header *)(image_start + file->sections_offset);
}

uint32 image_end(void)
{
	/* The linker writes the section headers last. */
	return (uint32)(sections() + file->section_count);
}

struct section image_section(const char *name)
{
	const char *names = image_start + sections()[file->names_section].offset;

	for (int32 i = 0; i < file->section_count; i++) {
		const byte *start = (const byte *)image_start + sections()[i].offset;

		if (strcmp(names + sections()[i].name, name) == 0)
			return (struct section){ start, start + sections()[i].size };
	}
	return (struct section){ NULL, NULL };
}
