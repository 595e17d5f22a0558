/* Lets the kernel work under page tables that a student has built, with MEMORY_PROTECTION off. */
#pragma once

#include <stdbool.h>
#include <switches.h>
#include <x86/cpu.h>
#include <x86/paging.h>

static inline bool has_own_paging(void)
{
	return !MEMORY_PROTECTION && read_cr0() & CR0_PAGING;
}

/* Builds the tables that the processor changes to on a double fault, in page-aligned memory. */
#define DOUBLE_FAULT_TABLES_SIZE (2 * PAGE_SIZE)
void build_double_fault_tables(void *memory);

/* Writes to a physical address, such as a chip's register, whether or not it is mapped. */
void write_physical(uint32 address, uint32 value);

/* Looks the address up in the tables that are in use. Returns the physical address of its page,
 * plus an enum page_access. */
uint32 look_up_page(uint32 address);

static inline void turn_paging_off(void)
{
	write_cr0(read_cr0() & ~CR0_PAGING);
}
