/* Identity paging: each address is mapped to itself, or else it faults. */
#pragma once

#include <memory.h>

#define PAGE_TABLE_SPAN (1024 * PAGE_SIZE)

enum page_access {
	PAGE_ABSENT = 0,
	PAGE_READ_ONLY = 1,
	PAGE_WRITABLE = 3
};

/* Bytes of tables that RAM up to end needs. */
uint32 paging_table_size(uint32 end);

/* Builds page-aligned tables in which only the local APIC and the HPET are present. */
void paging_init(void *tables, uint32 end);
extern uint32 *page_directory;
void paging_enable(const uint32 *directory);
void paging_forget_translations(void);

/* The page tables are next to each other in memory, so a page's number is an index into all of
 * them. */
extern uint32 *page_entries;

static inline __attribute__((always_inline)) void paging_set_pages(uint32 first, uint32 count,
								   enum page_access access)
{
	uint32 *entries = &page_entries[first / PAGE_SIZE];

	for (uint32 i = 0; i < count; i++) {
		entries[i] = first + i * PAGE_SIZE + access;
		/* The TLB caches only the accesses that were allowed, so adding rights needs no
		 * flush. */
		if (access != PAGE_WRITABLE)
			__asm__ volatile("invlpg %0"
					 :
					 : "m"(((char *)first)[i * PAGE_SIZE])
					 : "memory");
	}
}

/* Applies to the pages from start up to end. Does nothing when paging is not in use. */
void paging_set(uint32 start, uint32 end, enum page_access access);

bool8 paging_is_readable(uint32 address);
