/* Tells whether a report can follow a pointer without causing a fault of its own. */
#include <boot.h>
#include <inspect.h>
#include <x86/paging.h>

bool is_readable(const void *address)
{
	return address <= maxheap && paging_is_readable((uint32)address);
}
