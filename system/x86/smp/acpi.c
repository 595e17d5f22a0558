/* Finds the processors in the firmware's tables (ACPI, section 5.2). */
#include <string.h>
#include <x86/smp.h>

#define BIOS_START 0xe0000
#define BIOS_END 0x100000
#define LOCAL_APIC_ENTRY 0
#define PROCESSOR_ENABLED 1

struct root_pointer {
	char signature[8];
	byte checksum, maker[6], revision;
	const struct table *root;
} __attribute__((packed));

struct table {
	char signature[4];
	uint32 length;
	byte rest_of_header[28];
	byte body[];
};

struct interrupt_controller {
	byte type, length, processor, apic_id;
	uint32 flags;
};

static bool adds_up(const void *start, uint32 length)
{
	byte sum = 0;

	for (uint32 i = 0; i < length; i++)
		sum += ((const byte *)start)[i];
	return sum == 0;
}

static const struct table *find_table(const char *signature)
{
	for (uint32 address = BIOS_START; address < BIOS_END; address += 16) {
		const struct root_pointer *pointer = (const struct root_pointer *)address;
		const struct table *const *entry;

		if (memcmp(pointer->signature, "RSD PTR ", 8) != 0 ||
		    !adds_up(pointer, sizeof *pointer))
			continue;
		for (entry = (const struct table *const *)pointer->root->body;
		     (const char *)entry < (const char *)pointer->root + pointer->root->length;
		     entry++) {
			if (memcmp((*entry)->signature, signature, 4) == 0 &&
			    adds_up(*entry, (*entry)->length))
				return *entry;
		}
	}
	return NULL;
}

int32 read_acpi_processors(byte apic_ids[MAX_CPUS])
{
	const struct table *table = find_table("APIC");
	int32 count = 0;

	if (table == NULL)
		return 0;
	/* The entries follow the local APIC's address and a word of flags. The first entry is the
	 * boot processor. */
	for (const byte *next = table->body + 8;
	     next < (const byte *)table + table->length && next[1] != 0; next += next[1]) {
		const struct interrupt_controller *entry =
			(const struct interrupt_controller *)next;

		if (entry->type == LOCAL_APIC_ENTRY && entry->flags & PROCESSOR_ENABLED &&
		    count < MAX_CPUS)
			apic_ids[count++] = entry->apic_id;
	}
	return count;
}
