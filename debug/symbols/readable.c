/* Tells whether a report can follow a pointer without causing a fault of its own. */
#include <boot.h>
#include <inspect.h>
#include <x86/own_paging.h>

bool is_readable(const void *address)
{
	if (has_own_paging())
		return look_up_page((uint32)address) != PAGE_ABSENT;
	return address <= maxheap && paging_is_readable((uint32)address);
}
