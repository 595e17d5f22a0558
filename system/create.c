/* The process table, and creating a process. */
#include <core/scheduler.h>
#include <core/stack.h>
#include <stdarg.h>
#include <switches.h>
#include <xinu.h>

#define MAX_ARGUMENTS 32

struct procent proctab[NPROC];
PER_CPU pid32 currpid;
int32 prcount;

/* The search starts after the latest pid, so that a pid stays unused for as long as possible. */
static pid32 newpid(void)
{
	static pid32 latest;

	for (int32 tried = 0; tried < NPROC; tried++) {
		latest = (latest + 1) % NPROC;
		if (proctab[latest].prstate == PR_FREE)
			return latest;
	}
	return SYSERR;
}

/* Makes the stack look as if the process had called ctxsw from process_entry (entry.S).
 * Returns the stack pointer that ctxsw would have saved. */
static char *build_first_frame(char *top, void *function, uint32 nargs, va_list args)
{
	uint32 *words = (uint32 *)top - nargs - 1;
	struct saved_context *context = (struct saved_context *)words - 1;

	*(uint32 *)top = STACKMAGIC;
	words[0] = (uint32)function;
	for (uint32 i = 1; i <= nargs; i++)
		words[i] = va_arg(args, uint32);
	context->return_address = process_entry;
	context->ebp = 0;
	context->eflags = EFLAGS_ALWAYS;
	return (char *)context;
}

/* Fills in everything except the stack. Every field that is not named here starts as 0, including
 * any that you add. */
static void fill_entry(struct procent *child, pri16 priority, const char *name)
{
	static uint32 latest_serial;
	const struct procent *parent = &proctab[currpid];

	*child = (struct procent){ .prstate = PR_FREE };
	for (int32 i = 0; i < PNMLEN - 1 && (child->prname[i] = name[i]) != '\0'; i++)
		continue;
	child->prprio = priority;
	child->prparent = currpid;
	child->prdesc[0] = parent->prdesc[0];
	child->prdesc[1] = parent->prdesc[1];
	child->prdesc[2] = parent->prdesc[2];
	child->serial = ++latest_serial;
	child->parent_serial = parent->serial;
	child->job = parent->job;
	child->usage.born_at = CHECKING ? 0 : ctr1000; /* the checker has no clock */
}

pid32 create(void *function, uint32 ssize, pri16 priority, const char *name, uint32 nargs, ...)
{
	intmask mask = disable();
	pid32 pid = function != NULL && priority >= 1 && nargs <= MAX_ARGUMENTS ? newpid() : SYSERR;
	struct procent *child;
	va_list args;

	if (pid == SYSERR) {
		restore(mask);
		return SYSERR;
	}
	child = &proctab[pid];
	fill_entry(child, priority, name != NULL ? name : "");
	child->prstklen = ssize < MINSTK ? MINSTK : ssize;
	if (allocate_stack(child) == SYSERR) {
		restore(mask);
		return SYSERR;
	}
	va_start(args, nargs);
	child->prstkptr = build_first_frame(child->prstkbase, function, nargs, args);
	va_end(args);
	child->prstate = PR_SUSP;
	prcount++;
	announce(EVENT_CREATE, pid, 0);
	restore(mask);
	return pid;
}

pid32 getpid(void)
{
	return currpid;
}

/* The code that is running at boot becomes the null process. */
void processes_init(char *stack_top, uint32 stack_size)
{
	proctab[NULLPROC] = (struct procent){
		.prstate = PR_CURR,
		.prname = "prnull",
		.prstkbase = stack_top,
		.prstklen = stack_size,
		.prdesc = { CONSOLE, CONSOLE, CONSOLE },
	};
	prcount = 1;
}
