/* The stacks of processes. From the top down: the size that was asked for, room for the kernel,
 * a guard of whole pages, and whatever is left over from aligning the guard. */
#include <core/stack.h>
#include <switches.h>
#include <x86/paging.h>

#define GUARD_AND_ALIGNMENT (MEMORY_PROTECTION ? STACK_GUARD_SIZE + PAGE_SIZE : 0)

uint32 stack_footprint(uint32 size)
{
	return (uint32)roundmb(size) + KERNEL_STACK_ROOM + GUARD_AND_ALIGNMENT;
}

uint32 stack_guard(const char *top, uint32 size)
{
	return ((uint32)top - size - KERNEL_STACK_ROOM) / PAGE_SIZE * PAGE_SIZE - STACK_GUARD_SIZE;
}

static inline void set_guard(const char *top, uint32 size, enum page_access access)
{
	uint32 guard = stack_guard(top, size);

	if (MEMORY_PROTECTION)
		paging_set_pages(guard, STACK_GUARD_SIZE / PAGE_SIZE, access);
}

IN_REGISTERS char *stack_allocate(uint32 size)
{
	char *top = size < heap_size ? take_highest(stack_footprint(size)) : (char *)SYSERR;

	if (top != (char *)SYSERR)
		set_guard(top, size, PAGE_ABSENT);
	return top;
}

IN_REGISTERS void stack_release(char *top, uint32 size)
{
	set_guard(top, size, PAGE_WRITABLE);
	give_back((uint32)top + sizeof(uint32) - stack_footprint(size), stack_footprint(size));
}
