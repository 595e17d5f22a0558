/* What the checker notes of each thing that a process does: sharing, races and markers. */
#include <check/flow/lost_updates.h>
#include <check/flow/marks.h>
#include <check/memory/arenas.h>
#include <check/memory/blame.h>
#include <check/memory/memory.h>
#include <check/memory/printing.h>
#include <check/memory/roots.h>
#include <check/reductions/mutexes.h>
#include <check/reductions/sums.h>
#include <check/reductions/symmetry.h>
#include <check/reductions/thread_sums.h>
#include <check/reductions/threads.h>
#include <check/stepping/observe.h>
#include <check/tso/tso.h>
#include <core/changes.h>
#include <debug/symbols.h>
#include <fault.h>
#include <stddef.h>
#include <stdio.h>
#include <xinu.h>

#define UINT16_LIMIT 0xffff
#define MOST_PROCESSES 32 /* beyond which an exit may be what makes room for another */

static uint32 masked_at[NPROC]; /* in a replay: the disable that last masked interrupts */

void fail_while_masked(enum verdict failure, const char *what, const char *deed)
{
	uint32 site = masked_at[currpid];
	char detail[200];

	if (site < (uint32)program_code_start || interrupts_are_enabled())
		fail_at_hook(failure, what, deed);
	snprintf(detail, sizeof detail, "%s:\nthe disable in %s at %s:%d was never restored", deed,
		 function_at(site), source_line_at(site).file, source_line_at(site).line);
	fail_at_hook(failure, what, detail);
}

static bool races_with(const struct hook *hook, pid32 pid, const struct hook *other)
{
	/* A kernel that masks interrupts races only with the program, the library and a print. */
	if (!is_ordinary(other) && !is_ordinary(hook) && !interrupts_are_enabled())
		return writes(hook) && is_about_to_print(pid, hook->address);
	return is_plain(other) && (writes(hook) || writes(other)) &&
	       hook->address < other->address + other->size &&
	       other->address < hook->address + hook->size;
}

static void look_for_race(const struct hook *hook)
{
	for_each_queued(pid, readylist) {
		const struct hook *other = positions.of[pid].is_at_hook ? pending_hook(pid) : NULL;

		if (other != NULL && races_with(hook, pid, other)) {
			step.raced = true;
			step.racer = pid;
			if (narrator != NULL && hook->code < (uint32)library_code_start &&
			    !interrupts_are_enabled())
				note_race(describe_race_in_call(hook, pid));
			else if (narrator != NULL)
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
			step.is_opaque = true;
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

static bool is_clock_variable(uint32 address)
{
	return address == (uint32)&ctr1000 || address == (uint32)&clktime ||
	       address == (uint32)&count1000 || address == (uint32)&preempt;
}

/* The turnstile command has looked at the program's own use of the clock. This is for the kernel.
 */
static void note_use_of_clock(const struct hook *hook)
{
	if (added_files[0] == NULL && !core_is_changed)
		return;
	if (is_clock_variable(hook->address) ||
	    (hook->kind == HOOK_VOLATILE_READ && strcmp(function_at(hook->code), "getticks") == 0))
		depend_on_time("the clock is read, and time stands still in the search");
}

/* The clock's handler changes the queues too, so nothing but masking protects them. */
static void forbid_unmasked_queue_change(const struct hook *hook)
{
	if (writes(hook) && hook->address - (uint32)queuetab < sizeof queuetab &&
	    interrupts_are_enabled() && strcmp(function_at(hook->code), "newqueue") != 0)
		fail_at_hook(FAULT, "unmasked call",
			     "changed a queue with interrupts enabled; call disable() first");
}

static void note_kernel_access(const struct hook *hook)
{
	uint32 in_table = hook->address - (uint32)proctab, field = in_table % sizeof *proctab;
	bool is_from_program = hook->code >= (uint32)program_code_start;

	note_use_of_clock(hook);
	forbid_unmasked_queue_change(hook);
	if (is_own_entry(hook->address) || !(is_from_program || core_is_changed))
		return;
	if (is_plain(hook) && positions.is_concurrent && interrupts_are_enabled())
		look_for_race(hook);
	if (!is_from_program)
		return;
	learn_behaviour(READS_KERNEL_STATE);
	learn_behaviour(writes(hook) ? CONTROLS_OTHER_PROCESSES : USES_MESSAGES);
	if (in_table < sizeof proctab &&
	    field - offsetof(struct procent, usage) < sizeof proctab->usage)
		inconclusive_reason =
			"the program reads how long processes have run, and time stands still here";
	if (hook->address - (uint32)&queuetab[readylist] < 2 * sizeof *queuetab && !writes(hook))
		inconclusive_reason =
			"the program reads the ready list, whose order is not searched";
}

static uint32 digest_of(const struct hook *hook)
{
	uint32 digest = 0;

	for (uint32 i = 0; i < hook->size; i++)
		digest = 257 * digest + ((const byte *)hook->address)[i];
	return digest;
}

static bool is_own_memory(uint32 address)
{
	return is_own_stack(address) || is_in_arena_of(currpid, address);
}

/* A flag that goes up and down within one step leaves no trace in the state, yet it is work. */
void note_result_of_write(void)
{
	/* An address in its own stack or heap tells the process from its twins. */
	for (uint32 at = 0; at + sizeof(uint32) <= now.written.size; at += sizeof(uint32)) {
		if (is_own_memory(*(const uint32 *)(now.written.address + at)) &&
		    !is_own_memory(now.written.address) && currpid != MAIN_PID)
			learn_behaviour(IS_ASYMMETRIC);
	}
	step.changed_variable |= digest_of(&now.written) != now.overwritten;
	now.written.size = now.overwritten = 0;
}

/* The key of a state holds the program's globals and each process's stack and heap, and nothing
 * else that it writes. */
static void look_for_asymmetry(const struct hook *hook)
{
	bool is_kernels_work = hook->code < (uint32)library_code_start;

	if (is_kernels_work || is_own_memory(hook->address) || is_numbered_global(hook->address))
		return;
	if (hook->address == (uint32)&currpid && !pids_may_matter)
		return;
	/* A complaint ends the run. The trials in search/circles.c make some that no schedule can.
	 */
	if (hook->address - (uint32)&complaint < sizeof complaint)
		return;
	if (!is_own_entry(hook->address) || writes(hook) ||
	    hook->code >= (uint32)program_code_start)
		learn_behaviour(IS_ASYMMETRIC);
}

static uint16 short_id(pthread_t id)
{
	return id < UINT16_LIMIT ? id : UINT16_LIMIT;
}

static void learn_users(const struct hook *hook)
{
	bool is_masked = !interrupts_are_enabled() || Defer.ndefers > 0 || !is_ordinary(hook);
	bool orders_by_creation = speaks_of_threads && may_reorder_thread_calls() &&
				  !has_behaviour(STARTS_CONCURRENTLY);
	pid32 owner = !is_own_stack(hook->address) && hook->address >= (uint32)minheap
			      ? stack_owner(hook->address)
			      : EMPTY;

	/* The end of a process counts as a write of its stack, which others must not overtake. */
	if (owner != EMPTY &&
	    (owner != MAIN_PID || !orders_by_creation || has_behaviour(MAIN_ENDS_EARLY)))
		learn_access(hook->address, hook->size, true, STACK_OWNER, false);
	if (orders_by_creation && currpid == MAIN_PID && !is_masked) {
		if (others_remain())
			learn_access_of_main(hook->address, hook->size, writes(hook),
					     short_id(newest_thread_id));
		return;
	}
	learn_access(hook->address, hook->size, writes(hook),
		     is_own_memory(hook->address) ? STACK_OWNER : user_for(currpid), is_masked);
	if (orders_by_creation && currpid != MAIN_PID)
		learn_id_of_user(hook->address, hook->size,
				 scope_self() != NULL ? short_id(pthread_self()) : 1);
}

static void note_access(const struct hook *hook)
{
	bool own_stack = is_own_stack(hook->address), is_sum = false;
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
	step.looked |= !own_stack && hook->code >= (uint32)library_code_start;
	look_for_asymmetry(hook);
	if (hook->address < (uint32)program_data_start) {
		if (interrupts_are_enabled() && !is_own_entry(hook->address)) {
			note_call_for_sums();
			interrupt_thread_sum();
			step.is_opaque = true;
			now.is_in_chain = false;
		}
		note_kernel_access(hook);
		return;
	}
	step.read_variable |=
		!own_stack && !writes(hook) && hook->code >= (uint32)program_code_start;
	if (!positions.is_concurrent)
		return;
	look_for_use_of_mutex(hook);
	learn_users(hook);
	sharing = sharing_of(hook->address, hook->size);
	if (hook->kind <= HOOK_WRITE && (sharing == CONTESTED || narrator != NULL))
		look_for_race(hook);
	if (sharing == CONTESTED)
		look_for_use_of_object(hook);
	/* create cannot be called early if another process writes the characters of the name. */
	if (sharing == CONTESTED && now.call & CREATES && hook->size == 1 &&
	    hook->code < (uint32)library_code_start && !interrupts_are_enabled())
		learn_behaviour(STARTS_CONCURRENTLY);
	if (sharing != PRIVATE || !is_ordinary(hook)) {
		note_shared_access_for_sums(hook);
		is_sum = note_thread_access_for_sums(hook);
		now.is_in_chain = false;
	}
	/* Whether a plain access is a race depends on where the others are. */
	step.is_opaque |=
		hook->kind == HOOK_ATOMIC ||
		(sharing == CONTESTED && (hook->kind <= HOOK_WRITE || !is_ordinary(hook))) ||
		(!is_own_memory(hook->address) && !is_numbered_global(hook->address));
	if ((sharing == SHARED && !is_sum) || (sharing == CONTESTED && !step.is_opaque))
		add_to_footprint(hook);
	if (hook->code >= (uint32)library_code_start || interrupts_are_enabled()) {
		bool visible = sharing != PRIVATE || (hook->kind > HOOK_WRITE && !own_stack);

		step.read_shared |= visible && hook->kind != HOOK_WRITE;
		/* The kernel's own spin locks have no hooks in their loops. */
		if (writes(hook) && hook->code < (uint32)library_code_start)
			start_waiting();
	}
}

static void note_thread_call(const struct call_arguments *call)
{
	enum call_role role = call->kind->role;

	learn_thread_call(call);
	note_thread_call_for_sums(call);
	step.used_thread_object = true;
	step.synchronized |= role == ROLE_TAKES || role == ROLE_GIVES || role == ROLE_AWAITS;
}

static void note_call(const struct hook *hook)
{
	enum call_trait traits = traits_of_call(hook->code);
	bool is_outermost = interrupts_are_enabled();

	if (is_outermost && narrator != NULL)
		masked_at[currpid] = hook->code - 1;
	if (traits & READS_CLOCK)
		depend_on_time("the clock is read, and time stands still in the search");
	if (traits & CANNOT_BE_FOLLOWED)
		abandon_search("a policy, an interrupt handler or a halt cannot be followed");
	if (traits & IS_SUSPEND || (traits & (CREATES | IS_RESUME) && currpid != MAIN_PID))
		learn_behaviour(STARTS_CONCURRENTLY);
	if (traits & READS_SEMAPHORE)
		learn_behaviour(READS_KERNEL_STATE);
	if (traits & WAITS_FOR_EXIT || (prcount > MOST_PROCESSES && !speaks_of_threads) ||
	    (traits & ASKS_ABOUT_PROCESS && first_argument() != currpid))
		learn_behaviour(WATCHES_EXITS);
	/* kill sends a message too, but nobody need ever look at that one. */
	if (traits & IS_MESSAGE &&
	    (!(traits & ONLY_RETURNS) || is_outermost ||
	     ((uint32 *)hook_frame_pointer)[1] >= (uint32)library_code_start))
		learn_behaviour(USES_MESSAGES);
	if (traits & ONLY_PRINTS)
		return;
	step.made_call = true;
	/* The program's own disable() changes nothing by itself. */
	now.has_had_effects |= hook->code < (uint32)program_code_start;
	now.in_stretch = false;
	if (!is_outermost)
		return;
	step.looked |= !(traits & IS_SLEEP);
	now.call = Defer.ndefers == 0 ? traits : 0;
	if (traits & IS_THREAD_CALL)
		note_thread_call(thread_call_at(hook, hook_frame_pointer));
	else
		interrupt_thread_sum();
	if (mutex_to_lock() != NULL)
		learn_lock(mutex_to_lock());
	else
		now.call &= ~IS_LOCK;
	if (!(now.call & (IS_WAIT | IS_SIGNAL)))
		note_call_for_sums();
	step.is_opaque |= !(now.call & (IS_WAIT | IS_SIGNAL | IS_SLEEP));
	if (!(now.call &
	      (IS_WAIT | IS_SIGNAL | IS_SLEEP | CREATES | IS_RESUME | DELETES | IS_KILL)))
		learn_behaviour(IS_ASYMMETRIC);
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

static bool was_called_by(const char *function)
{
	return strcmp(function_at(((const uint32 *)hook_frame_pointer)[1] - 1), function) == 0;
}

/* Called from hooks.S when what the hook announced is about to happen. */
void note_hook(const struct hook *hook)
{
	note_result_of_write();
	pass_through_buffer(hook);
	if (narrator != NULL)
		narrator->hook(hook, frame_at_hook());
	if (hook->kind == HOOK_CALL && !interrupts_are_enabled() &&
	    traits_of_call(hook->code) & IS_KILL && was_called_by("userret"))
		fail_while_masked(FAULT, "interrupts left masked",
				  "returned with interrupts masked");
	judge_memory_use(hook);
	look_for_lost_update(hook);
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
