/* The step that is being taken: step.c runs it, preempt.c ends it and observe.c watches it. */
#pragma once

#include <boot.h>
#include <check/changes.h>
#include <check/reductions/calls.h>
#include <check/reductions/sharing.h>
#include <check/states/store.h>
#include <check/stepping/narrator.h>
#include <device.h>
#include <memory.h>

extern struct step_in_progress {
	enum step_style style;
	uint32 hooks_wanted, questions, loops, masked_loops, eager_calls, skipped_sleeps;
	uint32 deepest, stack_limit, stack_top;
	bool is_stopping, is_leaving;
	bool in_stretch;      /* of accesses to shared words, with no synchronization between */
	bool is_in_chain;     /* the step has done nothing but wait so far */
	bool enters_section;  /* the hook is a wait that starts another such stretch */
	bool has_had_effects; /* since the spin detector last looked */
	uint32 spin_code, spin_hash;
	enum call_trait call; /* the outermost one in progress */
	struct hook previous, written;
	uint32 overwritten;
	const void *summing; /* the lock of the section that it is in; see thread_sums.c */
	uint32 sections;
} now;

/* Shared with hooks.S. */
extern struct hook *hooked;
extern uint32 hook_frame_pointer;
extern int32 loop_credit, latest_choice;
extern char *stopped_sp;
int32 checker_choice(int32 count);

/* Notes a race that is not two accesses side by side. The step goes on, since something worse may
 * follow. The sentence explains it, and is read in a replay only. */
void note_race(const char *sentence);

extern struct call_frame failed_frame; /* where the latest failure came */

/* Both leave the process for good, and go back to the checker. */
void fail_step(enum verdict failure, const struct trap_frame *trap) __attribute__((noreturn));
void fail_at_hook(enum verdict failure, const char *what, const char *detail)
	__attribute__((noreturn));

static inline bool writes(const struct hook *hook)
{
	return hook->kind == HOOK_WRITE || hook->kind == HOOK_VOLATILE_WRITE ||
	       hook->kind == HOOK_ATOMIC;
}

/* Whether it can be one side of a race. The kernel's own accesses count once it is changed. */
static inline bool is_plain(const struct hook *hook)
{
	return hook->kind <= HOOK_WRITE &&
	       (core_is_changed || (hook->code >= (uint32)library_code_start &&
				    hook->address >= (uint32)program_data_start));
}

/* Such accesses are classed by what the runs show. All others always count as contested. */
static inline bool is_ordinary(const struct hook *hook)
{
	return hook->kind <= HOOK_VOLATILE_WRITE && hook->code >= (uint32)library_code_start &&
	       hook->address >= (uint32)program_data_start;
}

static inline int32 first_argument(void)
{
	return ((const int32 *)hook_frame_pointer)[2];
}

/* The mutex that the call at the latest hook is about to lock, with no time limit; or NULL. */
static inline const mutex_t *mutex_to_lock(void)
{
	bool locks = hooked->kind == HOOK_CALL && traits_of_call(hooked->code) & IS_LOCK &&
		     ((const int32 *)hook_frame_pointer)[3] == FOREVER && Defer.ndefers == 0;

	return locks ? (const mutex_t *)first_argument() : NULL;
}

static inline bool is_within(const struct hook *hook, const char *start, const char *end)
{
	return hook->address >= (uint32)start && hook->address + hook->size <= (uint32)end;
}

static inline bool is_variable(const struct hook *hook)
{
	return hook->kind <= HOOK_ATOMIC && hook->size > 0 &&
	       !is_checker_memory(hook->address + hook->size - 1) &&
	       !is_checker_memory(hook->address) &&
	       (hook->address >= (uint32)minheap || is_within(hook, program_data_start, data_end) ||
		is_within(hook, data_start, kernel_data_end));
}

static inline bool is_own_stack(uint32 address)
{
	return address >= now.stack_limit && address < now.stack_top;
}

/* Finding one's own standard output is no business of the others. */
static inline bool is_own_entry(uint32 address)
{
	return address == (uint32)&currpid || address - (uint32)devtab < sizeof devtab ||
	       address - (uint32)proctab[currpid].prdesc < sizeof proctab->prdesc ||
	       address - (uint32)proctab[currpid].prname < PNMLEN;
}

static inline bool interrupts_are_enabled(void)
{
	return read_eflags() & EFLAGS_INTERRUPTS;
}

static inline struct call_frame frame_at_hook(void)
{
	return (struct call_frame){ .registers = { [REGISTER_ESP] = (uint32)(hooked + 1),
						   [REGISTER_EBP] = hook_frame_pointer,
						   [REGISTER_EIP] = hooked->return_address } };
}
