/* Reads a student's page tables, and reaches the memory that they do not map. */
#include <string.h>
#include <x86/own_paging.h>
#include <x86/trap.h>

#define ENTRIES 1024
#define PRESENT 0x01
#define LARGE_PAGE 0x80
#define CR4_LARGE_PAGES 0x10

/* Runs one instruction with paging off. Nothing here uses the stack while paging is off, because
 * the stack may be at a virtual address. eax holds cr0 meanwhile. */
#define WITHOUT_PAGING(instruction) \
	"pushfl; cli; movl %%cr0, %%eax; btrl $31, %%eax; movl %%eax, %%cr0; " instruction \
	"; btsl $31, %%eax; movl %%eax, %%cr0; popfl"

static uint32 read_physical(uint32 address)
{
	__asm__ volatile(WITHOUT_PAGING("movl (%0), %0") : "+r"(address) : : "eax", "memory");
	return address;
}

void write_physical(uint32 address, uint32 value)
{
	if (has_own_paging())
		__asm__ volatile(WITHOUT_PAGING("movl %1, (%0)")
				 :
				 : "r"(address), "r"(value)
				 : "eax", "memory");
	else
		*(volatile uint32 *)address = value;
}

static uint32 read_entry(uint32 table, uint32 index)
{
	return read_physical((table & -PAGE_SIZE) + index % ENTRIES * sizeof(uint32));
}

uint32 look_up_page(uint32 address)
{
	uint32 cr3, cr4, table, page;

	__asm__ volatile("movl %%cr3, %0; movl %%cr4, %1" : "=r"(cr3), "=r"(cr4));
	table = read_entry(cr3, address / PAGE_TABLE_SPAN);
	if (!(table & PRESENT))
		return PAGE_ABSENT;
	if (table & LARGE_PAGE && cr4 & CR4_LARGE_PAGES)
		page = (table & -PAGE_TABLE_SPAN) | address % PAGE_TABLE_SPAN | PAGE_WRITABLE;
	else
		page = read_entry(table, address / PAGE_SIZE);
	return page & PRESENT ? (page & -PAGE_SIZE) | (page & table & PAGE_WRITABLE) : PAGE_ABSENT;
}

/* They map the first 4 MiB, where the kernel is. The report then turns paging off. */
void build_double_fault_tables(void *memory)
{
	uint32 *directory = memory, *table = directory + ENTRIES;

	memset(directory, 0, PAGE_SIZE);
	directory[0] = (uint32)table | PAGE_WRITABLE;
	for (uint32 i = 0; i < ENTRIES; i++)
		table[i] = i * PAGE_SIZE | PAGE_WRITABLE;
	tasks_use_page_directory((uint32)directory);
}
