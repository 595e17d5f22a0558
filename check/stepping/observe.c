/* What the checker notes of each thing that a process does: sharing, races and markers. */
#include <check/stepping/observe.h>
#include <stddef.h>

#define MOST_PROCESSES 32 /* beyond which an exit may be what makes room for another */

static void look_for_race(const struct hook *hook)
{
	for_each_queued(pid, readylist) {
		const struct hook *other = positions.of[pid].is_at_hook ? pending_hook(pid) : NULL;

		if (other != NULL && is_plain(other) && (writes(hook) || writes(other)) &&
		    hook->address < other->address + other->size &&
		    other->address < hook->address + hook->size) {
			step.raced = true;
			step.racer = pid;
			if (narrator != NULL)
				narrator->race(pid, frame_at_hook());
		}
	}
}

static void add_to_footprint(const struct hook *hook)
{
	for (uint32 word = hook->address & -4; word < hook->address + hook->size; word += 4) {
		int32 place = 0;

		while (place < step.footprint_size && step.footprint[place].word != word)
			place++;
		if (place == MAX_FOOTPRINT) {
			learn_contested(word);
			continue;
		}
		if (place == step.footprint_size)
			step.footprint[step.footprint_size++] = (struct shared_access){ word };
		for (int32 i = 0; i < 4; i++) {
			if (word + i - hook->address < hook->size) {
				step.footprint[place].used |= 1 << i;
				step.footprint[place].written |= writes(hook) << i;
			}
		}
	}
}

static void set_phase(enum phase phase)
{
	will_write(&positions.of[currpid], sizeof positions.of[0]);
	positions.of[currpid].phase = phase;
}

/* Waiting is counted from when the process first blocks or goes round a loop. */
void start_waiting(void)
{
	if (positions.of[currpid].phase == REQUESTING)
		set_phase(WAITING);
}

static void note_kernel_access(const struct hook *hook)
{
	uint32 in_table = hook->address - (uint32)proctab;

	if (hook->code < (uint32)program_code_start || is_own_entry(hook->address))
		return;
	learn_behaviour(READS_KERNEL_STATE);
	learn_behaviour(writes(hook) ? CONTROLS_OTHER_PROCESSES : USES_MESSAGES);
	if (in_table < sizeof proctab &&
	    in_table % sizeof *proctab >= offsetof(struct procent, usage))
		inconclusive_reason =
			"the program reads how long processes have run, and time stands still here";
}

static bool is_free(uint32 address)
{
	const struct memblk *block = memlist.mnext;

	while (block != NULL && address - (uint32)block >= block->mlength)
		block = block->mnext;
	return block != NULL;
}

static bool is_abandoned_stack(uint32 address)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if ((uint32)proctab[pid].prstkbase - address < proctab[pid].prstklen &&
		    (positions.of[pid].is_leaving ||
		     (proctab[pid].prstate == PR_FREE && is_free(address))))
			return true;
	}
	return false;
}

static uint32 digest_of(const struct hook *hook)
{
	uint32 digest = 0;

	for (uint32 i = 0; i < hook->size; i++)
		digest = 257 * digest + ((const byte *)hook->address)[i];
	return digest;
}

/* A flag that goes up and down within one step leaves no trace in the state, yet it is work. */
void note_result_of_write(void)
{
	step.changed_variable |= digest_of(&now.written) != now.overwritten;
	now.written.size = now.overwritten = 0;
}

static void note_access(const struct hook *hook)
{
	bool own_stack = is_own_stack(hook->address);
	enum sharing sharing;

	if (writes(hook) && !own_stack) {
		will_write((void *)hook->address, hook->size);
		now.has_had_effects = true;
		if (hook->address >= (uint32)program_data_start &&
		    hook->code >= (uint32)library_code_start) {
			now.written = *hook;
			now.overwritten = digest_of(hook);
		}
	}
	if (hook->address < (uint32)program_data_start) {
		note_kernel_access(hook);
		return;
	}
	if (!positions.is_concurrent)
		return;
	learn_access(hook->address, hook->size, writes(hook), own_stack,
		     !interrupts_are_enabled() || Defer.ndefers > 0 || !is_ordinary(hook));
	if (hook->address >= (uint32)minheap && !own_stack && is_ordinary(hook) &&
	    is_abandoned_stack(hook->address)) {
		learn_behaviour(WATCHES_EXITS);
		fail_at_hook(FAULT, "dangling pointer",
			     "used a local variable of a process that has finished");
	}
	sharing = sharing_of(hook->address, hook->size);
	if (is_plain(hook) && (sharing == CONTESTED || narrator != NULL))
		look_for_race(hook);
	if (sharing == SHARED)
		add_to_footprint(hook);
	if (hook->code >= (uint32)library_code_start || interrupts_are_enabled()) {
		bool visible = sharing != PRIVATE || (hook->kind > HOOK_WRITE && !own_stack);

		step.read_shared |= visible && hook->kind != HOOK_WRITE;
		/* The kernel's own spin locks have no hooks in their loops. */
		if (writes(hook) && hook->code < (uint32)library_code_start)
			start_waiting();
	}
}

static void note_call(const struct hook *hook)
{
	enum call_trait traits = traits_of_call(hook->code);
	bool is_outermost = interrupts_are_enabled();

	if (traits & READS_SEMAPHORE)
		learn_behaviour(READS_KERNEL_STATE);
	if (traits & WAITS_FOR_EXIT || prcount > MOST_PROCESSES ||
	    (traits & ASKS_ABOUT_PROCESS && first_argument() != currpid))
		learn_behaviour(WATCHES_EXITS);
	/* kill sends a message too, but nobody need ever look at that one. */
	if (traits & IS_MESSAGE &&
	    (!(traits & ONLY_RETURNS) || is_outermost ||
	     ((uint32 *)hook_frame_pointer)[1] >= (uint32)library_code_start))
		learn_behaviour(USES_MESSAGES);
	if (traits & ONLY_PRINTS)
		return;
	now.has_had_effects = step.made_call = true;
	now.in_stretch = false;
	now.call_is_nested = !is_outermost || Defer.ndefers > 0;
	if (is_outermost)
		now.call = traits;
}

static void note_marker(const struct hook *hook)
{
	learn_behaviour(USES_MARKERS);
	if (currpid >= 32)
		inconclusive_reason = "the markers work in the first 31 processes only";
	for (pid32 pid = 1; hook->kind == HOOK_ENTER && pid <= positions.highest_pid; pid++) {
		if (positions.of[pid].phase == INSIDE && pid != currpid) {
			step.broke_exclusion = true;
			step.racer = pid;
		}
	}
	step.entered |= hook->kind == HOOK_ENTER;
	set_phase(hook->kind == HOOK_ENTER  ? INSIDE
		  : hook->kind == HOOK_EXIT ? IN_REMAINDER
					    : REQUESTING);
}

/* Called from hooks.S when what the hook announced is about to happen. */
void note_hook(const struct hook *hook)
{
	note_result_of_write();
	if (narrator != NULL)
		narrator->hook(hook, frame_at_hook(), is_variable(hook));
	if (is_variable(hook))
		note_access(hook);
	else if (hook->kind == HOOK_CALL)
		note_call(hook);
	else if (hook->kind == HOOK_LOOP)
		start_waiting();
	else if (hook->kind == HOOK_ASSEMBLY)
		learn_behaviour(USES_ASSEMBLY);
	else if (hook->kind >= HOOK_REQUEST)
		note_marker(hook);
	else if (writes(hook) && is_checker_memory(hook->address) &&
		 hook->address <= (uint32)maxheap)
		fail_at_hook(FAULT, "bad address", "wrote to memory that is not the program's");
	now.has_had_effects |= hook->kind == HOOK_ASSEMBLY;
	writes_anywhere |= hook->kind == HOOK_ASSEMBLY;
	now.previous = *hook;
}
