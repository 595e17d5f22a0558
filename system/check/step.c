/* Runs one process for one step: from a place where it can be preempted to the next that matters.
 *
 * No interrupt ever comes. The hooks ask whether to stop, the kernel's resched asks who is next,
 * and in both cases the process goes through ctxsw back to the checker, which is the null process.
 */
#include "calls.h"
#include "internal.h"
#include <boot.h>
#include <core/choice.h>
#include <core/stack.h>
#include <debug/reports.h>
#include <device.h>
#include <driver/tty.h>
#include <fault.h>
#include <interrupts.h>
#include <semaphore.h>
#include <stddef.h>
#include <string.h>
#include <sync/waiting.h>
#include <x86/paging.h>

#define UNSEEN_DEPTH 384	 /* of stack that may be used below the deepest hook */
#define FRESH_DEPTH 1024	 /* of a new stack that is cleared */
#define LONGEST_STEP (1 << 23)	 /* hooks */
#define MOST_QUESTIONS (1 << 14) /* those of them that come here */
#define MOST_PROCESSES 32	 /* beyond which an exit may be what makes room for another */
#define MOST_EAGER_CALLS 16	 /* in one step */
#define SPIN_WINDOW 8

struct positions positions;
struct step step;

/* Shared with hooks.S. */
bool hooks_are_on;
struct hook *hooked;
uint32 hook_frame_pointer;
int32 loop_credit; /* loop hooks that may pass without asking; they are counted in advance */

static char *checker_sp;

static struct {
	enum step_style style;
	uint32 hooks_wanted, questions, loops, eager_calls;
	uint32 deepest, stack_limit, stack_top;
	bool is_parking, is_leaving;
	bool in_stretch;      /* of accesses to shared words, with no synchronization between */
	bool has_had_effects; /* since the spin detector last looked */
	uint32 spin_code, spin_hash;
	enum call_trait call; /* the outermost one in progress */
	bool call_is_nested;
	struct hook previous;
} now;

const struct hook *pending_hook(pid32 pid)
{
	/* Above the saved context is the return address of the hook's call of resched. */
	return (const struct hook *)(proctab[pid].prstkptr + sizeof(struct saved_context) + 4);
}

static struct call_frame frame_at_hook(void)
{
	return (struct call_frame){ .registers = { [REGISTER_ESP] = (uint32)(hooked + 1),
						   [REGISTER_EBP] = hook_frame_pointer,
						   [REGISTER_EIP] = hooked->return_address } };
}

static __attribute__((noreturn)) void fail(enum verdict failure, const struct trap_frame *trap)
{
	char *abandoned;

	hooks_are_on = false;
	__asm__ volatile("cli");
	step.failure = failure;
	if (is_replaying)
		record_fault(trap, trap != NULL ? frame_of_trap(trap) : frame_at_hook());
	ctxsw(&abandoned, &checker_sp);
	__builtin_unreachable();
}

static __attribute__((noreturn)) void fail_at_hook(enum verdict failure, const char *what,
						   const char *detail)
{
	complaint.what = what;
	strlcpy(complaint.detail, detail, sizeof complaint.detail);
	fail(failure, NULL);
}

static void intercept_fault(struct trap_frame *trap)
{
	if (!hooks_are_on) {
		/* It is the checker's own, and must not be blamed on the program. */
		fault_interceptor = NULL;
		tty.capture = NULL;
		print_fault(trap);
		panic("the checker itself has failed");
	}
	hooks_are_on = false;
	fail(trap->vector == TRAP_COMPLAINT && strcmp(complaint.what, FAILED_ASSERTION) == 0
		     ? ASSERTION
		     : FAULT,
	     trap);
}

static bool writes(const struct hook *hook)
{
	return hook->kind == HOOK_WRITE || hook->kind == HOOK_VOLATILE_WRITE ||
	       hook->kind == HOOK_ATOMIC;
}

static bool is_plain(const struct hook *hook)
{
	return hook->kind <= HOOK_WRITE && hook->code >= (uint32)library_code_start &&
	       hook->address >= (uint32)program_data_start;
}

/* Such accesses are classed by what the runs show. All others always count as contested. */
static bool is_ordinary(const struct hook *hook)
{
	return hook->kind <= HOOK_VOLATILE_WRITE && hook->code >= (uint32)library_code_start &&
	       hook->address >= (uint32)program_data_start;
}

static int32 first_argument(void)
{
	return ((const int32 *)hook_frame_pointer)[2];
}

static bool is_variable(const struct hook *hook)
{
	return hook->kind <= HOOK_ATOMIC && hook->size > 0 && hook->address >= (uint32)data_start &&
	       !is_checker_memory(hook->address + hook->size - 1) &&
	       !is_checker_memory(hook->address) &&
	       (hook->address < (uint32)data_end || hook->address >= (uint32)minheap);
}

static bool is_own_stack(uint32 address)
{
	return address >= now.stack_limit && address < now.stack_top;
}

/* Finding one's own standard output is no business of the others. */
static bool is_own_business(uint32 address)
{
	return address == (uint32)&currpid || address - (uint32)devtab < sizeof devtab ||
	       address - (uint32)proctab[currpid].prdesc < sizeof proctab->prdesc ||
	       address - (uint32)proctab[currpid].prname < PNMLEN;
}

static bool interrupts_are_enabled(void)
{
	return read_eflags() & EFLAGS_INTERRUPTS;
}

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

	if (!is_variable(hook) || is_own_business(hook->address))
		return false;
	if (!is_ordinary(hook) && !is_own_stack(hook->address))
		return true;
	sharing = sharing_of(hook->address, hook->size);
	return sharing == CONTESTED ||
	       (sharing == SHARED && (!now.in_stretch || now.style != SEARCH_STEP));
}

static bool call_matters(const struct hook *hook)
{
	enum call_trait traits = traits_of_call(hook->code);
	if (traits & (IS_WAIT | IS_SIGNAL) && (now.style == SEARCH_STEP || now.style == EAGER_STEP))
		return now.eager_calls++ >= MOST_EAGER_CALLS ||
		       !commutes(first_argument(), traits & IS_WAIT ? EVENT_WAIT : EVENT_SIGNAL);
	return !(traits & ONLY_PRINTS);
}

static bool should_park(const struct hook *hook)
{
	if (now.style == COUNTED_STEP)
		return step.hooks_passed == now.hooks_wanted;
	if (step.hooks_passed >= LONGEST_STEP || ++now.questions == MOST_QUESTIONS) {
		/* Most likely it is waiting for one of these words to change. */
		for (int32 i = 0; i < step.footprint_size; i++)
			learn_contested(step.footprint[i] & -4);
		step.was_long = true;
		return true;
	}
	if (hook->kind == HOOK_LOOP)
		return is_spinning();
	if (hook->kind >= HOOK_REQUEST)
		return true;
	if (hook->kind == HOOK_CALL)
		return call_matters(hook) && (positions.has_company || now.style != SEARCH_STEP ||
					      step.hooks_passed % 64 == 63);
	return hook->kind == HOOK_ASSEMBLY || (positions.has_company && access_matters(hook));
}

static void look_for_race(const struct hook *hook)
{
	for_each_queued(pid, readylist) {
		const struct hook *other = positions.of[pid].is_parked ? pending_hook(pid) : NULL;

		if (other != NULL && is_plain(other) && (writes(hook) || writes(other)) &&
		    hook->address < other->address + other->size &&
		    other->address < hook->address + hook->size) {
			step.raced = true;
			step.racer = pid;
			if (is_replaying)
				record_race(pid, frame_at_hook());
		}
	}
}

static void add_to_footprint(const struct hook *hook)
{
	for (uint32 word = hook->address & -4; word < hook->address + hook->size; word += 4) {
		int32 place = 0;

		while (place < step.footprint_size && (step.footprint[place] & -4) != word)
			place++;
		if (place == MAX_FOOTPRINT) {
			learn_contested(word);
			continue;
		}
		if (place == step.footprint_size)
			step.footprint[step.footprint_size++] = word;
		step.footprint[place] |= writes(hook);
	}
}

static void set_phase(enum phase phase)
{
	will_write(&positions.of[currpid], sizeof positions.of[0]);
	positions.of[currpid].phase = phase;
}

/* Waiting is counted from when the process first blocks or goes round a loop. */
static void start_waiting(void)
{
	if (positions.of[currpid].phase == REQUESTING)
		set_phase(WAITING);
}

static void note_kernel_access(const struct hook *hook)
{
	uint32 in_table = hook->address - (uint32)proctab;

	if (hook->code < (uint32)program_code_start || is_own_business(hook->address))
		return;
	learn_habit(PEEKS);
	learn_habit(writes(hook) ? MEDDLES : USES_MESSAGES);
	if (in_table < sizeof proctab &&
	    in_table % sizeof *proctab >= offsetof(struct procent, usage))
		doubt = "the program reads how long processes have run, and time stands still here";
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

static void note_access(const struct hook *hook)
{
	bool own_stack = is_own_stack(hook->address);
	enum sharing sharing;

	if (writes(hook) && !own_stack) {
		will_write((void *)hook->address, hook->size);
		now.has_had_effects = true;
		step.wrote_heap |= hook->address >= (uint32)minheap && is_plain(hook);
	}
	if (hook->address < (uint32)program_data_start) {
		note_kernel_access(hook);
		return;
	}
	if (!positions.has_company)
		return;
	learn_access(hook->address, hook->size, writes(hook), own_stack,
		     !interrupts_are_enabled() || Defer.ndefers > 0 || !is_ordinary(hook));
	if (hook->address >= (uint32)minheap && !own_stack && is_ordinary(hook) &&
	    is_abandoned_stack(hook->address)) {
		learn_habit(WATCHES_EXITS);
		fail_at_hook(FAULT, "dangling pointer",
			     "used a local variable of a process that has finished");
	}
	sharing = sharing_of(hook->address, hook->size);
	if (is_plain(hook) && (sharing == CONTESTED || is_replaying))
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

	if (traits & IS_PEEK)
		learn_habit(PEEKS);
	if (traits & WAITS_FOR_EXIT || prcount > MOST_PROCESSES ||
	    (traits & ASKS_AFTER_PROCESS && first_argument() != currpid))
		learn_habit(WATCHES_EXITS);
	/* kill sends a message too, but nobody need ever look at that one. */
	if (traits & IS_MESSAGE &&
	    (!(traits & ONLY_RETURNS) || is_outermost ||
	     ((uint32 *)hook_frame_pointer)[1] >= (uint32)library_code_start))
		learn_habit(USES_MESSAGES);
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
	learn_habit(USES_MARKERS);
	if (currpid >= 32)
		doubt = "the markers work in the first 31 processes only";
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
static void note_hook(const struct hook *hook)
{
	if (is_replaying)
		record_hook(hook, frame_at_hook(), is_variable(hook));
	if (is_variable(hook))
		note_access(hook);
	else if (hook->kind == HOOK_CALL)
		note_call(hook);
	else if (hook->kind == HOOK_LOOP)
		start_waiting();
	else if (hook->kind == HOOK_ASSEMBLY)
		learn_habit(USES_ASSEMBLY);
	else if (hook->kind >= HOOK_REQUEST)
		note_marker(hook);
	else if (writes(hook) && is_checker_memory(hook->address) &&
		 hook->address <= (uint32)maxheap)
		fail_at_hook(FAULT, "bad address", "wrote to memory that is not the program's");
	now.has_had_effects |= hook->kind == HOOK_ASSEMBLY;
	writes_anywhere |= hook->kind == HOOK_ASSEMBLY;
	now.previous = *hook;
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

static void take_back_loop_credit(void)
{
	now.loops -= loop_credit;
	step.hooks_passed -= loop_credit;
	loop_credit = 0;
}

/* The two functions that hooks.S calls. They return whether the process is to be parked. */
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
	hooks_are_on = false;
	take_back_loop_credit();
	if ((uint32)hook < now.deepest)
		now.deepest = (uint32)hook;
	if ((uint32)hook < now.stack_limit)
		fail_at_hook(FAULT, "stack overflow", "used up its stack");
	if (is_variable(hook) && is_own_stack(hook->address))
		has_written_stack(hook->address, hook->address + hook->size);
	preemptible = interrupts_are_enabled() && Defer.ndefers == 0 && hook->kind != HOOK_FUNCTION;
	if (!preemptible && hook->kind == HOOK_LOOP && is_spinning())
		fail_at_hook(LIVELOCK, "livelock",
			     "spins where it cannot be preempted, so nothing can change");
	now.is_parking = preemptible && should_park(hook);
	now.is_leaving = now.is_parking && hook->kind == HOOK_CALL &&
			 traits_of_call(hook->code) & IS_KILL && first_argument() == currpid;
	if (!now.is_parking) {
		step.hooks_passed += preemptible;
		note_hook(hook);
		if (preemptible && hook->kind == HOOK_LOOP)
			grant_loop_credit();
	}
	hooks_are_on = true;
	return now.is_parking;
}

int32 go_on_after_hook(void)
{
	hooks_are_on = false;
	step.hooks_passed++;
	now.in_stretch = is_ordinary(hooked) && is_variable(hooked) &&
			 sharing_of(hooked->address, hooked->size) == SHARED;
	note_hook(hooked);
	hooks_are_on = true;
	return false;
}

/* In place of choose_by_priority: wherever that would switch, this goes back to the checker. */
static struct handover choose_checker(void)
{
	struct procent *entry = &proctab[currpid];

	if (entry->prstate == PR_CURR && !now.is_parking) {
		if (options.any_priority ? firstid(readylist) == NULLPROC
					 : entry->prprio > firstkey(readylist))
			return (struct handover){ NULL, NULL };
		give_way();
	}
	hooks_are_on = false;
	return (struct handover){ &entry->prstkptr, &checker_sp };
}

static void clear_words(uint32 start, uint32 end)
{
	for (uint32 *word = (uint32 *)(start & -4); word < (uint32 *)end; word++)
		*word = 0;
}

static void prepare_new_process(pid32 pid)
{
	struct saved_context *context = (struct saved_context *)proctab[pid].prstkptr;

	clear_words((uint32)context - FRESH_DEPTH, (uint32)&context->eflags);
	has_written_stack((uint32)context, (uint32)proctab[pid].prstkbase + 4);
	positions.of[pid] = (struct position){ .only_returns = true };
	if (pid > positions.highest_pid)
		positions.highest_pid = pid;
}

static void hear(enum event event, int32 subject, int32 detail)
{
	bool were_on = hooks_are_on,
	     is_direct = !now.call_is_nested && detail == (event == EVENT_SIGNAL);

	hooks_are_on = false;
	will_write(&positions, offsetof(struct positions, of));
	if (event & (EVENT_CREATE | EVENT_EXIT))
		will_write(&positions.of[subject], sizeof positions.of[0]);
	if (event == EVENT_CREATE)
		prepare_new_process(subject);
	if (event == EVENT_EXIT)
		positions.of[subject] = (struct position){ 0 };
	if (event == EVENT_WAKE && currpid != NULLPROC)
		positions.has_company = true;
	if (event == EVENT_CHPRIO || (event & (EVENT_EXIT | EVENT_BLOCK) && subject != currpid))
		learn_habit(MEDDLES);
	if (event == EVENT_BLOCK && subject == currpid)
		start_waiting();
	step.synchronized |=
		event & (EVENT_WAIT | EVENT_SIGNAL | EVENT_CREATE | EVENT_LOCK_TAKEN) ||
		(event == EVENT_BLOCK && detail != PR_SLEEP && detail != PR_RECTIM);
	if (event == EVENT_RESET && subject > positions.highest_sem)
		positions.highest_sem = subject;
	if (event & (EVENT_WAIT | EVENT_SIGNAL))
		learn_semaphore_use(subject, event, is_direct && now.call & (IS_WAIT | IS_SIGNAL));
	if (event == EVENT_RESET && !(now.call & MAKES_SEMAPHORE && !now.call_is_nested))
		learn_semaphore_use(subject, event, false);
	hooks_are_on = were_on;
}

void capture_output(char ch)
{
	step.printed = true;
	record_output(ch);
}

void will_rearrange_queues(void)
{
	will_write(queuetab, (positions.highest_pid + 1) * sizeof queuetab[0]);
	will_write(&queuetab[READY_QUEUE],
		   (queuetail(SLEEP_QUEUE) + 1 - READY_QUEUE) * sizeof queuetab[0]);
}

static void put_back(pid32 pid, int32 previous)
{
	if (previous == EMPTY) {
		previous = queuehead(readylist);
		while (queuetab[queuetab[previous].qnext].qkey > proctab[pid].prprio)
			previous = queuetab[previous].qnext;
	}
	link_between(pid, previous, queuetab[previous].qnext);
	queuetab[pid].qkey = proctab[pid].prprio;
	proctab[pid].prstate = PR_READY;
}

/* What is dead must not tell two states apart. */
static void tidy_stack(pid32 pid)
{
	struct saved_context *context = (struct saved_context *)proctab[pid].prstkptr;
	uint32 bottom = now.deepest - UNSEEN_DEPTH;

	if (step.failure == NO_FAILURE) {
		clear_words(bottom, (uint32)context);
		context->eax = context->ecx = context->edx = 0;
		context->eflags = EFLAGS_ALWAYS;
	}
	has_written_stack(step.failure == NO_FAILURE ? (uint32)context : bottom, now.stack_top);
}

void take_step(pid32 pid, enum step_style style, uint32 hooks)
{
	struct procent *entry = &proctab[pid];
	struct position *position = &positions.of[pid];
	int32 previous = queuetab[pid].qprev;
	uint32 start = (uint32)entry->prstkptr;

	now = (typeof(now)){ style,
			     hooks,
			     .deepest = start,
			     .stack_limit = stack_guard(entry->prstkbase, entry->prstklen) +
					    STACK_GUARD_SIZE,
			     .stack_top = (uint32)entry->prstkbase + 4,
			     .call_is_nested = true };
	step.hooks_passed = step.made_call = 0;
	will_rearrange_queues();
	will_write(&currpid, sizeof currpid);
	will_write(position, sizeof *position);
	will_write(entry, sizeof *entry);
	/* A struct's copy is announced as a write and then a read, with a chance to park between.
	 */
	if (position->copy_size > 0)
		will_write((void *)position->copy_target, position->copy_size);

	currpid = unlink_process(pid);
	entry->prstate = PR_CURR;
	hooks_are_on = true;
	ctxsw(&checker_sp, &entry->prstkptr);
	currpid = NULLPROC;
	take_back_loop_credit();

	has_written_stack(start, now.stack_top);
	tidy_stack(pid);
	position->is_parked = now.is_parking;
	position->is_leaving = now.is_leaving;
	position->copy_target = position->copy_size = 0;
	if (now.is_parking && now.previous.kind == HOOK_WRITE && is_variable(&now.previous) &&
	    !is_own_stack(now.previous.address) && pending_hook(pid)->kind <= HOOK_VOLATILE_READ) {
		position->copy_target = now.previous.address;
		position->copy_size = now.previous.size;
	}
	position->only_returns =
		!now.is_parking && entry->prstate != PR_FREE && now.call & ONLY_RETURNS;
	if (now.is_parking)
		put_back(pid, style == SETTLE_STEP || style == EAGER_STEP ? previous : EMPTY);
	will_write(arrival_hint(entry->prprio), sizeof(pid32));
	*arrival_hint(entry->prprio) = NULLPROC;
}

void end_sleep(pid32 pid)
{
	hooks_are_on = in_interrupt_handler = true;
	if (has_time_limit(pid)) {
		time_out(pid);
	} else {
		cancel_alarm(pid);
		wake(pid);
	}
	hooks_are_on = false;
	in_interrupt_handler = false;
}

void start_program(pid32 (*create_main)(void))
{
	hooks_are_on = true;
	wake(create_main());
	hooks_are_on = false;
}

void steps_init(void)
{
	uint32 size = ((uint32)maxheap / PAGE_SIZE + 1) * sizeof *page_entries;
	uint32 *shadow = (uint32 *)getmem(size);

	/* A guard page would get in the way of saving memory, so the kernel is given a copy of the
	 * page tables to put guards in, and the hooks watch the stack pointer. */
	for (uint32 i = 0; i < size / sizeof *shadow; i++)
		shadow[i] = page_entries[i];
	page_entries = shadow;

	/* The floating-point registers hold nothing across a call, and so across a hook. */
	write_cr0(read_cr0() & ~CR0_NO_FPU);
	proctab[NULLPROC].prstate = PR_SUSP;
	wake(NULLPROC);
	choose_next = choose_checker;
	fault_interceptor = intercept_fault;
	tty.capture = capture_output;
	positions.listener =
		(struct listener){ EVENT_CREATE | EVENT_EXIT | EVENT_WAKE | EVENT_BLOCK |
					   EVENT_CHPRIO | EVENT_WAIT | EVENT_SIGNAL | EVENT_RESET |
					   EVENT_LOCK_TAKEN,
				   hear };
	listener_add(&positions.listener);
}
