/* Finds the processors and their nodes in the firmware's tables (ACPI, section 5.2). */
#include <string.h>
#include <x86/smp.h>

#define BIOS_START 0xe0000
#define BIOS_END 0x100000
#define LOCAL_APIC_ENTRY 0
#define MEMORY_ENTRY 1
#define ENABLED 1
#define HOT_PLUGGABLE 2 /* room for memory that may be added later */
/* The bytes between a table's header and its first entry. */
#define MADT_PREAMBLE 8
#define SRAT_PREAMBLE 12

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

struct processor_affinity {
	byte type, length, domain_low, apic_id;
	uint32 flags;
	uint32 : 8, domain_high : 24;
};

struct memory_affinity {
	byte type, length;
	uint32 domain;
	uint16 reserved;
	uint64 start, size;
	uint32 also_reserved, flags;
} __attribute__((packed));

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

/* Returns NULL unless the table has an entry at that offset. An entry's second byte is its length.
 */
static const void *entry_at(const struct table *table, uint32 offset)
{
	if (table == NULL || sizeof *table + offset >= table->length ||
	    table->body[offset + 1] == 0)
		return NULL;
	return table->body + offset;
}

int32 read_acpi_processors(byte apic_ids[MAX_CPUS])
{
	const struct table *table = find_table("APIC");
	const struct interrupt_controller *entry;
	int32 count = 0;

	/* The first entry is the boot processor. */
	for (uint32 at = MADT_PREAMBLE; (entry = entry_at(table, at)) != NULL;
	     at += entry->length) {
		if (entry->type == LOCAL_APIC_ENTRY && entry->flags & ENABLED && count < MAX_CPUS)
			apic_ids[count++] = entry->apic_id;
	}
	return count;
}

bool read_acpi_domain(uint32 apic_id, uint32 *domain)
{
	const struct table *table = find_table("SRAT");
	const struct processor_affinity *entry;

	for (uint32 at = SRAT_PREAMBLE; (entry = entry_at(table, at)) != NULL;
	     at += entry->length) {
		if (entry->type == LOCAL_APIC_ENTRY && entry->flags & ENABLED &&
		    entry->apic_id == apic_id) {
			*domain = (uint32)entry->domain_high << 8 | entry->domain_low;
			return true;
		}
	}
	return false;
}

uint32 read_acpi_domain_kib(uint32 domain)
{
	const struct table *table = find_table("SRAT");
	const struct memory_affinity *entry;
	uint64 bytes = 0;

	for (uint32 at = SRAT_PREAMBLE; (entry = entry_at(table, at)) != NULL;
	     at += entry->length) {
		if (entry->type == MEMORY_ENTRY && entry->domain == domain &&
		    (entry->flags & (ENABLED | HOT_PLUGGABLE)) == ENABLED)
			bytes += entry->size;
	}
	return (uint32)(bytes >> 10);
}
