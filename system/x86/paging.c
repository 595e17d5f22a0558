/* The kernel's page tables. They map each address to itself, or not at all. */
#include <memory.h>
#include <string.h>
#include <x86/cpu.h>
#include <x86/machine.h>
#include <x86/paging.h>
#include <x86/trap.h>

#define ENTRIES 1024
#define UNCACHED 0x10

uint32 *page_entries;
uint32 *page_directory;
static uint32 mapped_end; /* 0 when paging is not in use */

static uint32 table_count(uint32 end)
{
	return (end + PAGE_TABLE_SPAN - 1) / PAGE_TABLE_SPAN;
}

uint32 paging_table_size(uint32 end)
{
	return (table_count(end) + 2) * PAGE_SIZE; /* with the directory and the APIC's table */
}

void paging_init(void *tables, uint32 end)
{
	uint32 *apic_table = (uint32 *)tables + ENTRIES;

	memset(tables, 0, paging_table_size(end));
	page_directory = tables;
	page_entries = apic_table + ENTRIES;
	mapped_end = end;
	for (uint32 i = 0; i < table_count(end); i++)
		page_directory[i] = (uint32)&page_entries[i * ENTRIES] | PAGE_WRITABLE;
	page_directory[APIC_ADDRESS / PAGE_TABLE_SPAN] = (uint32)apic_table | PAGE_WRITABLE;
	apic_table[APIC_ADDRESS / PAGE_SIZE % ENTRIES] = APIC_ADDRESS | UNCACHED | PAGE_WRITABLE;
	apic_table[HPET_ADDRESS / PAGE_SIZE % ENTRIES] = HPET_ADDRESS | UNCACHED | PAGE_WRITABLE;
}

void paging_enable(const uint32 *directory)
{
	__asm__ volatile("movl %0, %%cr3" : : "r"(directory) : "memory");
	write_cr0(read_cr0() | CR0_PAGING | CR0_WRITE_PROTECT);
	/* This comes last, because the directory decides which processor's task records are
	 * written. */
	tasks_use_page_directory((uint32)directory);
}

void paging_forget_translations(void)
{
	__asm__ volatile("movl %%cr3, %%eax; movl %%eax, %%cr3" : : : "eax", "memory");
}

void paging_set(uint32 start, uint32 end, enum page_access access)
{
	if (end <= mapped_end)
		paging_set_pages(start, (end - start + PAGE_SIZE - 1) / PAGE_SIZE, access);
}

bool8 paging_is_readable(uint32 address)
{
	return mapped_end == 0 ||
	       (address < mapped_end && page_entries[address / PAGE_SIZE] & PAGE_READ_ONLY);
}
