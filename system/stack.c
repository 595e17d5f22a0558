/* The stacks of processes. Below the size that the program asked for, each stack has a margin. From
 * the top down, the margin holds room for kernel calls, a guard of unmapped pages, and padding that
 * aligns the guard. */
#include <core/stack.h>
#include <switches.h>
#include <x86/paging.h>
#include <xinu.h>

#define MARGIN (KERNEL_STACK_ROOM + (MEMORY_PROTECTION ? STACK_GUARD_SIZE + PAGE_SIZE : 0))

uint32 stack_footprint(const struct procent *entry)
{
	return (uint32)roundmb(entry->prstklen) + entry->stack_margin;
}

uint32 stack_guard(const struct procent *entry)
{
	uint32 lowest = (uint32)entry->prstkbase - entry->prstklen - KERNEL_STACK_ROOM;

	return lowest / PAGE_SIZE * PAGE_SIZE - STACK_GUARD_SIZE;
}

status allocate_stack(struct procent *entry)
{
	if (entry->prstklen >= heap_size)
		return SYSERR;
	entry->prstkbase = getstk(entry->prstklen + MARGIN);
	if (entry->prstkbase == (char *)SYSERR)
		return SYSERR;
	entry->stack_margin = MARGIN;
	if (MEMORY_PROTECTION)
		paging_set_pages(stack_guard(entry), STACK_GUARD_PAGES, PAGE_ABSENT);
	return OK;
}

syscall release_stack(struct procent *entry)
{
	uint32 length = stack_footprint(entry);

	if (MEMORY_PROTECTION && entry->stack_margin != 0)
		paging_set_pages(stack_guard(entry), STACK_GUARD_PAGES, PAGE_WRITABLE);
	entry->stack_margin = 0;
	return freemem(entry->prstkbase + sizeof(uint32) - length, length);
}

/* The textbook's kill frees a process's stack with this call, so it must free the margin too. */
syscall freestk(char *top, uint32 nbytes)
{
	intmask mask = disable();
	pid32 owner = 0;
	syscall result;

	while (owner < NPROC && (proctab[owner].prstkbase != top || !proctab[owner].stack_margin))
		owner++;
	result = owner < NPROC ? release_stack(&proctab[owner])
			       : freemem(top + sizeof(uint32) - (uint32)roundmb(nbytes), nbytes);
	restore(mask);
	return result;
}
