/* Mistakes with memory: passes each access to the parts that can judge it. */
#include <check/memory/arenas.h>
#include <check/memory/blame.h>
#include <check/memory/blocks.h>
#include <check/memory/heap.h>
#include <check/memory/memory.h>
#include <check/memory/notes.h>
#include <check/memory/pools.h>
#include <check/memory/printing.h>
#include <check/memory/shadow.h>
#include <check/memory/stacks.h>
#include <check/memory/unset.h>
#include <check/stepping/current.h>
#include <core/changes.h>

/* The kernel keeps its lists in the parts of its heap that are forbidden to the program. It may
 * also have taken a freed block for itself, or for a student's code to hand out. */
static bool may_be_kernels(const struct hook *hook, uint32 address)
{
	if (address < (uint32)minheap || is_in_arena(address))
		return false;
	if (hook->code < (uint32)library_code_start)
		return true;
	return (core_is_changed || added_files[0] != NULL || !interrupts_are_enabled()) &&
	       !is_free_memory(address) && !is_in_pool(address);
}

/* Only a read's first byte counts, since the compiler may read a whole word for a smaller thing. */
static void judge_shade(const struct hook *hook)
{
	uint32 size = writes(hook) ? hook->size : 1;
	uint32 permitted = length_without(FORBIDDEN, hook->address, size);

	if (permitted < size && !may_be_kernels(hook, hook->address + permitted))
		blame_forbidden(hook, hook->address + permitted);
}

void judge_memory_use(const struct hook *hook)
{
	uint32 untagged = hook->address - RETURNED_TAG;

	if (hook->kind > HOOK_ATOMIC || hook->size == 0 ||
	    is_within(hook, data_start, kernel_data_end))
		return;
	if (has_shadow && untagged >= (uint32)minheap && !is_checker_memory(untagged))
		blame_returned_frame(hook, untagged);
	if (has_shadow && hook->address < (uint32)data_start)
		judge_shade(hook);
	if (!is_variable(hook))
		return;
	if (hook->address >= (uint32)minheap && !is_in_arena(hook->address) && is_ordinary(hook))
		judge_stack_access(hook);
	if (!has_shadow)
		return;
	judge_shade(hook);
	if (!writes(hook) && !(inspects_stacks && stack_owner(hook->address) != EMPTY))
		judge_value_read(hook);
	if (writes(hook) && hook->address >= (uint32)minheap)
		set_shade(hook->address, length_without(FORBIDDEN, hook->address, hook->size),
			  USABLE);
}

/* A variable that several files declare may have a different size in each. The largest counts. */
static void forbid_gaps(void)
{
	for (const struct note *note = memory_notes_start; note < memory_notes_end; note++) {
		if (note->kind == NOTE_GLOBAL)
			set_shade(note->address + note->size, note->gap, FORBIDDEN);
	}
	for (const struct note *note = memory_notes_start; note < memory_notes_end; note++) {
		if (note->kind == NOTE_GLOBAL)
			set_shade(note->address, note->size, USABLE);
	}
}

void memory_checks_init(void)
{
	if (options.token_version == 1)
		return;
	inspects_stacks = boot_flag("inspects-stacks");
	notes_init();
	unset_init();
	arenas_init();
	shadow_init(arenas_start, arenas_size);
	blocks_init();
	heap_checks_init();
	pool_checks_init();
	printing_init();
	forbid_gaps();
}

/* Its stack may be where a freed block was. */
void note_new_process(pid32 pid)
{
	uint32 size = proctab[pid].prstklen + KERNEL_STACK_ROOM;

	if (has_shadow)
		set_shade((uint32)proctab[pid].prstkbase + sizeof(uint32) - size, size, USABLE);
}

/* It may have been killed inside a call. */
void note_ending_process(pid32 pid)
{
	note_new_process(pid);
}

/* hooks.S calls this before each function of this part that the program calls. */
void check_stack_depth(void)
{
	if ((uint32)hooked < now.deepest)
		now.deepest = (uint32)hooked;
	if ((uint32)hooked < now.stack_limit)
		fail_at_hook(FAULT, "stack overflow", "used up its stack");
}
