/* A pointer into a stack must point at a variable of a call that has not returned.
 *
 * When a frame returns, the pointers into it that can be found are tagged, since another frame may
 * soon be there. Any other is judged by where it points.
 */
#include <check/memory/blame.h>
#include <check/memory/heap.h>
#include <check/memory/notes.h>
#include <check/memory/roots.h>
#include <check/memory/shadow.h>
#include <check/memory/stacks.h>
#include <check/memory/unset.h>
#include <check/stepping/current.h>
#include <check/stepping/threads.h>

#define ARGUMENT_ROOM 64   /* bytes of its own frame that the library may pass to a callback */
#define MOST_SEARCHED 4096 /* bytes of the globals, and of each stack, at each return */

bool inspects_stacks;

static uint32 returning_start, returning_size;

static bool is_abandoned_stack(uint32 address)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (is_in_stack_of(pid, address) && is_free_memory(address))
			return true;
	}
	return false;
}

/* Follows the frame pointers, which is quick. Kernel code in assembly keeps none, so a frame that
 * seems to be the kernel's gets a second look. */
static bool is_in_variable(const struct hook *hook, pid32 owner, uint32 code, uint32 frame)
{
	const struct note *function;
	uint32 arguments_end = 0;

	while (frame != 0 && hook->address >= frame + 2 * sizeof(uint32)) {
		const uint32 *link = (const uint32 *)frame;

		if (link[0] <= frame || link[0] > (uint32)proctab[owner].prstkbase)
			return true;
		arguments_end = code >= (uint32)program_code_start ? frame + ARGUMENT_ROOM : 0;
		code = link[1];
		frame = link[0];
	}
	if (frame == 0 || code == 0)
		return true;
	if ((function = note_at(NOTE_FUNCTION, code)) != NULL)
		return hook->address + (writes(hook) ? hook->size : 1) <=
		       frame + function->top_offset;
	return hook->code < (uint32)program_code_start || hook->address < arguments_end ||
	       core_is_changed || frame_holding(hook->address).code >= (uint32)program_code_start;
}

/* errno and __thread variables lie in a frame of the POSIX layer's. */
static bool is_in_thread_storage(const struct hook *hook, pid32 owner)
{
	const struct thread *thread = thread_of_process(owner);

	return thread != NULL && is_thread_storage(thread, hook->address);
}

static bool is_in_live_variable(const struct hook *hook, pid32 owner)
{
	const struct hook *pending = pending_hook(owner);

	if (owner == currpid)
		return hook->address >= (uint32)(hook + 1) &&
		       is_in_variable(hook, owner, hook->code, hook_frame_pointer);
	return hook->address >= (uint32)proctab[owner].prstkptr &&
	       is_in_variable(hook, owner, pending != NULL ? pending->code : 0,
			      frame_of_process(owner).registers[REGISTER_EBP]);
}

void judge_stack_access(const struct hook *hook)
{
	pid32 owner = stack_owner(hook->address);

	if (owner == EMPTY ? is_abandoned_stack(hook->address)
			   : owner != currpid && positions.of[owner].is_leaving) {
		learn_behaviour(WATCHES_EXITS);
		blame_finished_process(hook);
	}
	if (owner != EMPTY && has_shadow && !inspects_stacks && !is_in_live_variable(hook, owner) &&
	    !is_in_thread_storage(hook, owner))
		blame_stack_access(hook);
}

static void tag_pointers(uint32 *start, uint32 *end)
{
	for (uint32 *word = start; word < end; word++) {
		if (*word - returning_start < returning_size) {
			/* The key of a state does not follow a change to another's stack. */
			if (!is_own_stack((uint32)word) && !is_numbered_global((uint32)word))
				learn_behaviour(IS_ASYMMETRIC);
			will_write(word, sizeof *word);
			*word += RETURNED_TAG;
			remember_tag();
		}
	}
}

static void end_variables(uint32 start, uint32 end, uint32 *result)
{
	if (inspects_stacks)
		return;
	step.made_call = true; /* so that no schedule leaves this step out */
	returning_start = start;
	returning_size = end - start;
	if (*result - start < returning_size) {
		*result += RETURNED_TAG;
		remember_tag();
	}
	visit_globals_and_stacks(tag_pointers, hook_frame_pointer + 2 * sizeof(uint32),
				 MOST_SEARCHED);
}

/* Such a frame needs no tags: the end of a process is judged by its stack being free. */
static bool is_outermost_frame(void)
{
	return ((const uint32 *)hook_frame_pointer)[1] < (uint32)library_code_start;
}

/* The program calls the rest through hooks.S. */

/* Its stack has just grown by a frame or an array, which ends at top. */
void check_new_locals(uint32 is_frame, uint32 top)
{
	uint32 start = (uint32)(hooked + 1) + 2 * sizeof(uint32);

	if (top - start > MOST_POISONED)
		start = top - MOST_POISONED;
	has_written_stack(start, top);
	fill_with_poison(start, top - start);
	if (is_frame)
		set_shade(start, top - start, UNSET);
}

/* Its function is about to return. eax holds the result. */
void check_end_of_frame(uint32 size, uint32 top, uint32 *eax)
{
	set_shade(hook_frame_pointer - size, size, USABLE);
	remember_frame(hook_frame_pointer - size, size);
	if (top != hook_frame_pointer - size && !is_outermost_frame())
		end_variables(hook_frame_pointer - size, top, eax);
}

/* Likewise, for a parameter whose address was taken. */
void check_end_of_parameter(uint32 size, uint32 address, uint32 *eax)
{
	remember_frame(address, size);
	if (!is_outermost_frame())
		end_variables(address, address + size, eax);
}
