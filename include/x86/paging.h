/* Identity paging: an address means what it did without paging, or it faults. */
#pragma once

#include <kernel.h>

enum page_access {
	PAGE_ABSENT = 0,
	PAGE_READ_ONLY = 1,
	PAGE_WRITABLE = 3
};

/* Bytes of tables that RAM up to end needs. */
uint32 paging_table_size(uint32 end);

/* Builds page-aligned tables in which only the local APIC is present. */
void paging_init(void *tables, uint32 end);
void paging_enable(void);

/* Applies to the pages from start up to end. Does nothing when paging is not in use. */
void paging_set(uint32 start, uint32 end, enum page_access access);

bool8 paging_is_readable(uint32 address);
