/* The process table, and the making of a process. */
#include <core/scheduler.h>
#include <core/stack.h>
#include <stdarg.h>
#include <string.h>

#define MAX_ARGUMENTS 32

struct procent proctab[NPROC];
pid32 currpid;
int32 prcount;

static pid32 latest_pid;
static uint32 latest_serial;

/* Goes round the table, so that a pid rests as long as possible. There must be a free slot. */
static pid32 next_free_pid(void)
{
	do {
		if (++latest_pid == NPROC)
			latest_pid = 1;
	} while (proctab[latest_pid].prstate != PR_FREE);
	return latest_pid;
}

/* Makes the stack look as if the process had called ctxsw from process_entry. */
static char *build_first_frame(char *top, void *function, uint32 nargs, va_list args)
{
	uint32 *words = (uint32 *)top - nargs - 1;
	struct saved_context *context = (struct saved_context *)words - 1;

	*(uint32 *)top = STACKMAGIC;
	words[0] = (uint32)function;
	for (uint32 i = 1; i <= nargs; i++)
		words[i] = va_arg(args, uint32);
	*context =
		(struct saved_context){ .eflags = EFLAGS_ALWAYS, .return_address = process_entry };
	return (char *)context;
}

pid32 create(void *function, uint32 ssize, pri16 priority, const char *name, uint32 nargs, ...)
{
	struct procent *parent = &proctab[currpid], *child;
	char own_name[PNMLEN] = "";
	char *top;
	intmask mask;
	va_list args;
	pid32 pid;

	if (function == NULL || priority < 1 || nargs > MAX_ARGUMENTS)
		return SYSERR;
	/* Before any table changes, in case name is a bad pointer. */
	for (int32 i = 0; name != NULL && i < PNMLEN - 1 && name[i] != '\0'; i++)
		own_name[i] = name[i];
	if (ssize < MINSTK)
		ssize = MINSTK;

	mask = disable();
	top = prcount < NPROC ? stack_allocate(ssize) : (char *)SYSERR;
	if (top == (char *)SYSERR) {
		restore(mask);
		return SYSERR;
	}
	pid = next_free_pid();
	prcount++;
	child = &proctab[pid];
	*child = (struct procent){
		.prstate = PR_SUSP,
		.prprio = priority,
		.prstkbase = top,
		.prstklen = ssize,
		.prsem = EMPTY,
		.prparent = currpid,
		.prdesc = { parent->prdesc[0], parent->prdesc[1], parent->prdesc[2] },
		.claim = EMPTY,
		.serial = ++latest_serial,
		.parent_serial = parent->serial,
		.job = parent->job,
	};
	__builtin_memcpy(child->prname, own_name, PNMLEN);
	va_start(args, nargs);
	child->prstkptr = build_first_frame(top, function, nargs, args);
	va_end(args);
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
		.prsem = EMPTY,
		.prdesc = { CONSOLE, CONSOLE, CONSOLE },
		.claim = EMPTY,
	};
	prcount = 1;
}
