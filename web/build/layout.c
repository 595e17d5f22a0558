/* Never linked: facts.py reads this file's assembly, to tell the page where each field is. */
#include <boot.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <demo.h>
#include <driver/tty.h>
#include <inspect.h>
#include <stddef.h>
#include <sync/waiting.h>
#include <trace.h>
#include <x86/trap.h>
#include <xinu.h>

#define EXPORT(name, value) __asm__ volatile("\n#export " name " %c0" : : "i"(value))
#define CONSTANT(name) EXPORT(#name, name)
#define STRUCT(tag) EXPORT(#tag, sizeof(struct tag))
#define FIELD(tag, field) \
	EXPORT(#tag "." #field, offsetof(struct tag, field)); \
	EXPORT(#tag "." #field ".size", sizeof((struct tag *)0)->field)

/* The page calls these (machine/session.js and names.js), so the build fails if one changes. */
#define CALLED(function, type) \
	_Static_assert(__builtin_types_compatible_p(__typeof__(function), type), #function)
CALLED(trace_start, bool(void));
CALLED(trace_stop, void(void));
CALLED(trace_export, void(void));
CALLED(semaphore_name, void(sid32, char *));
CALLED(describe_wait, void(pid32, char *));
CALLED(holder_of_awaited, pid32(pid32));
CALLED(variable_at, bool(uint32, uint32, struct variable *));
_Static_assert(offsetof(struct variable, name) == 0, "names.js reads the name at the start");
#define ANSWER_SIZE (DESCRIPTION_SIZE + sizeof(struct variable))

void export_constants(void)
{
	CONSTANT(NPROC);
	CONSTANT(NSEM);
	CONSTANT(NULLPROC);
	CONSTANT(PR_FREE);
	CONSTANT(PR_RECV);
	CONSTANT(PR_SUSP);
	CONSTANT(PR_ON_WAITABLE);
	CONSTANT(S_FREE);
	CONSTANT(MAX_HELD);
	CONSTANT(ANSWER_SIZE);
	CONSTANT(BOOT_STACK_SIZE);
	CONSTANT(FAULT_STACK_SIZE);
}

void export_tables(void)
{
	STRUCT(procent);
	FIELD(procent, prstate);
	FIELD(procent, prprio);
	FIELD(procent, prname);
	FIELD(procent, serial);
	STRUCT(qentry);
	FIELD(qentry, qkey);
	FIELD(qentry, qnext);
	STRUCT(sentry);
	FIELD(sentry, sstate);
	FIELD(sentry, squeue);
	FIELD(sentry, scount);
	FIELD(tty, isem);
	FIELD(tty, osem);
	FIELD(trace, written);
}

void export_locks(void)
{
	STRUCT(waiter);
	FIELD(waiter, object);
	FIELD(waiter, next);
	FIELD(waiter, time_left);
	FIELD(waiter, held_count);
	FIELD(waiter, held);
	STRUCT(held_lock);
	FIELD(held_lock, lock);
	FIELD(waitable, kind);
	FIELD(waitable, name);
	FIELD(waitable, first);
	FIELD(waitable_kind, noun);
	FIELD(waitable_kind, subject_size);
	FIELD(waitable_kind, is_holder);
	FIELD(waitable_kind, is_clock);
	FIELD(stand_in, subject);
}

void export_demos(void)
{
	STRUCT(demo);
	FIELD(demo, name);
	FIELD(demo, summary);
	FIELD(demo, variants);
	FIELD(demo, is_parallel);
	STRUCT(demo_variant);
	FIELD(demo_variant, name);
	FIELD(demo_variant, run);
}
