/* Reads the loader's command line and memory map (Multiboot 0.6.96, section 3.3). */
#include <boot.h>
#include <memory.h>
#include <switches.h>
#include <x86/paging.h>

#define LOADER_MAGIC 0x2badb002
#define HAS_MEMORY_SIZE (1 << 0)
#define HAS_COMMAND_LINE (1 << 2)
#define HAS_MEMORY_MAP (1 << 6)
#define USABLE_RAM 1

#define MEBIBYTE 0x100000
#define ADDRESS_LIMIT 0xf0000000 /* devices live above */
#define MAX_RANGES 16

/* A whole mebibyte, so that addresses in the heap do not move with every small edit. Each processor
 * has its own copy of a page table that maps the image, so no stack's guard may lie in that one. */
#define HEAP_ALIGNMENT (MULTIPROCESSOR ? PAGE_TABLE_SPAN : MEBIBYTE)

struct boot_information {
	uint32 flags;
	uint32 lower_kib, upper_kib;
	uint32 boot_device;
	const char *command_line;
	uint32 modules[2], symbols[4];
	uint32 map_length;
	const char *map;
};

struct map_entry {
	uint32 size; /* of the rest of the entry */
	uint64 start, length;
	uint32 type;
} __attribute__((packed));

struct ram_range ram_ranges[MAX_RANGES];
int32 ram_range_count;

static void add_range(uint64 start, uint64 end)
{
	uint32 lowest = (image_end() + HEAP_ALIGNMENT - 1) & -HEAP_ALIGNMENT;
	int32 place = ram_range_count;

	start = start < lowest ? lowest : (start + PAGE_SIZE - 1) & -(uint64)PAGE_SIZE;
	end = end > ADDRESS_LIMIT ? ADDRESS_LIMIT : end & -(uint64)PAGE_SIZE;
	if (start >= end || ram_range_count == MAX_RANGES)
		return;
	for (; place > 0 && ram_ranges[place - 1].start > start; place--)
		ram_ranges[place] = ram_ranges[place - 1];
	ram_ranges[place] = (struct ram_range){ start, end };
	ram_range_count++;
}

bool multiboot_read(uint32 magic, const void *information)
{
	const struct boot_information *boot = information;

	if (magic != LOADER_MAGIC)
		return false;
	if (boot->flags & HAS_COMMAND_LINE)
		boot_options_parse(boot->command_line);
	if (boot->flags & HAS_MEMORY_MAP) {
		for (const char *next = boot->map; next < boot->map + boot->map_length;) {
			const struct map_entry *entry = (const struct map_entry *)next;

			if (entry->type == USABLE_RAM)
				add_range(entry->start, entry->start + entry->length);
			next += sizeof entry->size + entry->size;
		}
	} else if (boot->flags & HAS_MEMORY_SIZE) {
		add_range(MEBIBYTE, MEBIBYTE + 1024ULL * boot->upper_kib);
	}
	return ram_range_count > 0;
}
