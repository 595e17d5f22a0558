/* Decides, at each hook, whether a preemption here could make a difference. */
#include <check/memory/printing.h>
#include <check/reductions/chains.h>
#include <check/reductions/movers.h>
#include <check/reductions/mutexes.h>
#include <check/reductions/sums.h>
#include <check/reductions/symmetry.h>
#include <check/reductions/thread_sums.h>
#include <check/reductions/threads.h>
#include <check/reductions/waits.h>
#include <check/stepping/observe.h>
#include <check/stepping/preempt.h>
#include <check/tso/tso.h>
#include <waitable.h>

#define LONGEST_STEP (1 << 23)	 /* hooks */
#define MOST_QUESTIONS (1 << 14) /* those of them that come here */
#define MOST_EAGER_CALLS 32	 /* in one step */
#define SPIN_WINDOW 8
#define MOST_MASKED_LOOPS \
	(1 << 21) /* rounds, after which a loop that counts is taken as endless \
		   */

static uint32 stack_hash(void)
{
	uint32 hash = 0;

	for (const uint32 *word = (const uint32 *)hooked; word < (const uint32 *)now.stack_top;
	     word++)
		hash = (hash << 13 | hash >> 19) * 0x9e3779b1 ^ *word;
	return hash;
}

/* Brent's method: after each power of two, see whether the process soon comes back the same. */
static bool is_spinning(void)
{
	uint32 loops = ++now.loops;

	if ((loops & (loops - 1)) == 0) {
		now.spin_code = hooked->code;
		now.spin_hash = stack_hash();
		now.has_had_effects = false;
		return false;
	}
	return loops - (0x80000000 >> __builtin_clz(loops)) <= SPIN_WINDOW &&
	       !now.has_had_effects && hooked->code == now.spin_code &&
	       stack_hash() == now.spin_hash;
}

static bool access_matters(const struct hook *hook)
{
	enum sharing sharing;

	if (!is_variable(hook) || is_own_entry(hook->address))
		return false;
	if (!is_ordinary(hook) && !is_own_stack(hook->address))
		return true;
	sharing = sharing_of(hook->address, hook->size);
	if (hook->kind == HOOK_VOLATILE_READ && now.style != RANDOM_STEP &&
	    is_only_writer(user_for(currpid), hook->address, hook->size))
		return false;
	return sharing == CONTESTED || (sharing == SHARED && now.summing == NULL &&
					(!now.in_stretch || now.style != SEARCH_STEP));
}

/* There is room for only so many threads, so a loop that creates them needs no limit. */
static bool thread_call_matters(const struct call_arguments *call)
{
	if (bounds_thread_sum(call))
		return false;
	return (call->kind->role != ROLE_CREATES && now.eager_calls++ >= MOST_EAGER_CALLS) ||
	       !thread_call_moves_left(call);
}

static bool call_matters(const struct hook *hook)
{
	enum call_trait traits = traits_of_call(hook->code);

	if ((now.style != SEARCH_STEP && now.style != EAGER_STEP) || Defer.ndefers > 0)
		return true;
	if (traits & IS_THREAD_CALL)
		return thread_call_matters(thread_call_at(hook, hook_frame_pointer));
	if (traits & IS_WAIT && now.style == SEARCH_STEP && may_add_again(first_argument())) {
		now.eager_calls = 0;
		now.enters_section = true;
		return false;
	}
	if (traits & IS_WAIT && now.is_in_chain && may_extend_chain(first_argument())) {
		now.enters_section = extend_chain(first_argument());
		return !now.enters_section;
	}
	now.is_in_chain &= (traits & IS_SLEEP) != 0;
	/* A section that was cut in two would no longer be known as a sum. */
	if (traits & IS_SIGNAL && ends_sum(first_argument()))
		return !moves_left(traits, first_argument());
	return now.eager_calls++ >= MOST_EAGER_CALLS || !moves_left(traits, first_argument());
}

static bool anyone_has_alarm(void)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (has_time_limit(pid))
			return true;
	}
	return nonempty(sleepq);
}

/* How many of these come depends on the values that are printed, which a search may not know. */
static bool is_part_of_printing(const struct hook *hook)
{
	bool is_librarys_local = hook->kind == HOOK_READ &&
				 hook->code < (uint32)program_code_start &&
				 is_own_stack(hook->address);

	return (hook->kind == HOOK_CALL || is_librarys_local) &&
	       traits_of_call(hook->code) & ONLY_PRINTS;
}

/* Whether an interrupt here counts. A replay finds its place by counting these hooks. */
static bool is_interruptible(const struct hook *hook)
{
	if (!interrupts_are_enabled() || hook->kind == HOOK_FUNCTION)
		return false;
	if (options.token_version == 1)
		return Defer.ndefers == 0;
	return !is_part_of_printing(hook) ||
	       (traits_of_call(hook->code) & READS_TEXT && prints_variable());
}

static bool should_stop(const struct hook *hook)
{
	if (now.style == COUNTED_STEP)
		return step.hooks_passed == now.hooks_wanted;
	/* While rescheduling is deferred, the only thing that can happen is the end of an alarm. */
	if (Defer.ndefers > 0 && !anyone_has_alarm())
		return false;
	/* The next tick would switch, and the search cannot know when that comes. */
	if (firstkey(readylist) > proctab[currpid].prprio && Defer.ndefers == 0 &&
	    !options.any_priority)
		inconclusive_reason = "a process ran on while a higher priority was ready; "
				      "--any-priority covers that";
	if (step.hooks_passed >= LONGEST_STEP || ++now.questions == MOST_QUESTIONS) {
		/* Most likely it is waiting for one of these words to change. */
		for (int32 i = 0; i < step.footprint_size; i++)
			learn_contested(step.footprint[i].word);
		step.was_long = true;
		return true;
	}
	if (hook->kind == HOOK_LOOP)
		return is_spinning();
	if (hook->kind >= HOOK_REQUEST || would_drain_buffer(hook))
		return true;
	if (hook->kind == HOOK_CALL && traits_of_call(hook->code) & READS_TEXT)
		return positions.is_concurrent && prints_shared_variable();
	if (hook->kind == HOOK_CALL)
		return call_matters(hook) && (positions.is_concurrent || now.style != SEARCH_STEP ||
					      step.hooks_passed % 64 == 63);
	return hook->kind == HOOK_ASSEMBLY || (positions.is_concurrent && access_matters(hook));
}

/* Up to the next time that is_spinning wants to look, or the end of a counted step. */
static void grant_loop_credit(void)
{
	uint32 power = 0x80000000 >> __builtin_clz(now.loops | 1);

	if (now.style == COUNTED_STEP)
		loop_credit = now.hooks_wanted - step.hooks_passed < LONGEST_STEP
				      ? (int32)(now.hooks_wanted - step.hooks_passed)
				      : LONGEST_STEP;
	else if (now.loops - power >= SPIN_WINDOW)
		loop_credit = (int32)(2 * power - now.loops - 1);
	now.loops += loop_credit;
	step.hooks_passed += loop_credit;
}

void take_back_loop_credit(void)
{
	now.loops -= loop_credit;
	step.hooks_passed -= loop_credit;
	loop_credit = 0;
}

/* With interrupts masked, or with rescheduling deferred and no alarm set, nothing else can happen.
 */
static void watch_for_endless_loop(const struct hook *hook)
{
	bool is_masked = !interrupts_are_enabled();

	if (hook->kind != HOOK_LOOP || (!is_masked && anyone_has_alarm()))
		return;
	if (is_spinning() || (is_masked && ++now.masked_loops == MOST_MASKED_LOOPS))
		fail_while_masked(LIVELOCK, "livelock",
				  is_masked ? "spins with interrupts masked"
					    : "spins while rescheduling is deferred");
}

/* Most hooks are our own kernel's, for its tables, while interrupts are masked. */
static inline bool is_routine(const struct hook *hook)
{
	return hook->code < (uint32)library_code_start && !core_is_changed && narrator == NULL &&
	       !interrupts_are_enabled() && hook->kind == HOOK_WRITE &&
	       is_within(hook, data_start, kernel_data_end);
}

/* The two functions that hooks.S calls. They return whether the process is to be stopped. */
int32 ask_before_hook(void)
{
	const struct hook *hook = hooked;
	bool preemptible;

	if (currpid == NULLPROC) {
		if (writes(hook) && is_variable(hook) &&
		    hook->address - (uint32)boot_stack >= BOOT_STACK_SIZE)
			will_write((void *)hook->address, hook->size);
		return false;
	}
	if ((uint32)hook < now.deepest)
		now.deepest = (uint32)hook;
	if (is_routine(hook) && (uint32)hook >= now.stack_limit) {
		will_write((void *)hook->address, hook->size);
		return false;
	}
	hooks_are_on = false;
	take_back_loop_credit();
	if ((uint32)hook < now.stack_limit)
		fail_at_hook(FAULT, "stack overflow", "used up its stack");
	if (is_variable(hook) && is_own_stack(hook->address))
		has_written_stack(hook->address, hook->address + hook->size);
	preemptible = is_interruptible(hook);
	if (!preemptible || Defer.ndefers > 0)
		watch_for_endless_loop(hook);
	now.is_stopping = hook->kind == HOOK_CHOICE || (preemptible && should_stop(hook));
	now.is_leaving = now.is_stopping && hook->kind == HOOK_CALL &&
			 traits_of_call(hook->code) & IS_KILL && first_argument() == currpid;
	if (!now.is_stopping) {
		step.hooks_passed += preemptible;
		note_hook(hook);
		now.in_stretch |= now.enters_section;
		now.enters_section = false;
		if (preemptible)
			now.masked_loops = 0;
		if (preemptible && hook->kind == HOOK_LOOP)
			grant_loop_credit();
	}
	hooks_are_on = !now.is_stopping;
	return now.is_stopping;
}

static void join_thread_call_to_accesses(const struct call_arguments *call)
{
	if (call == NULL || now.style != SEARCH_STEP || !thread_call_moves_right(call))
		return;
	now.in_stretch = true;
	if (call->kind->role == ROLE_TAKES && is_readable(call->object)) {
		step.chain.mutex = call->object;
		step.chain.is_shared =
			call->kind->excludes == NULL || !call->kind->excludes(call->object);
	}
}

int32 go_on_after_hook(void)
{
	hooks_are_on = false;
	step.hooks_passed += hooked->kind != HOOK_CHOICE;
	now.in_stretch = is_ordinary(hooked) && is_variable(hooked) &&
			 sharing_of(hooked->address, hooked->size) == SHARED;
	note_hook(hooked);
	/* The wait may be put off until just before the accesses that follow it. */
	if (hooked->kind == HOOK_CALL && now.call & IS_WAIT && now.style == SEARCH_STEP &&
	    wait_moves_right(first_argument()) && semtab[first_argument()].scount > 0) {
		now.in_stretch = true;
		now.is_in_chain = extend_chain(first_argument());
	}
	if (now.call & IS_LOCK && now.style == SEARCH_STEP && lock_moves_right(mutex_to_lock()) &&
	    mutex_to_lock()->owner == EMPTY) {
		now.in_stretch = true;
		step.chain.mutex = mutex_to_lock();
	}
	join_thread_call_to_accesses(thread_call_at(hooked, hook_frame_pointer));
	hooks_are_on = true;
	return false;
}
