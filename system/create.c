/* The process table, and the making of a process. */
#include <clock.h>
#include <core/scheduler.h>
#include <core/stack.h>
#include <stdarg.h>

#define MAX_ARGUMENTS 32

struct procent proctab[NPROC];
PER_CPU pid32 currpid;
int32 prcount;

bool8 group_used_up[PID_GROUPS];
static pid32 latest_pid, group_end = PID_GROUP < NPROC ? PID_GROUP : NPROC;
static uint32 latest_serial;

static OUT_OF_LINE void enter_next_group(void)
{
	uint32 group = (uint32)(group_end - 1) / PID_GROUP;

	do {
		if (++group == PID_GROUPS)
			group = 0;
	} while (group_used_up[group]);
	group_used_up[group] = TRUE;
	latest_pid = (pid32)group * PID_GROUP;
	group_end = group == PID_GROUPS - 1 ? NPROC : latest_pid + PID_GROUP;
}

/* Goes round the table, so that a pid rests as long as possible. There must be a free slot. */
static pid32 next_free_pid(void)
{
	do {
		if (++latest_pid == group_end)
			enter_next_group();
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
	context->eflags = EFLAGS_ALWAYS;
	context->return_address = process_entry;
	return (char *)context;
}

static void copy_name(char *to, const char *from)
{
	/* The last byte is never written, so it stays 0. */
#pragma GCC unroll 16
	for (int32 i = 0; i < PNMLEN - 1; i++) {
		if ((to[i] = from[i]) == '\0')
			return;
	}
}

static void inherit(struct procent *child, const struct procent *parent)
{
	child->prparent = currpid;
	child->parent_serial = parent->serial;
	child->job = parent->job;
	child->prdesc[0] = parent->prdesc[0];
	child->prdesc[1] = parent->prdesc[1];
	child->prdesc[2] = parent->prdesc[2];
	child->prdesc[3] = child->prdesc[4] = CONSOLE;
}

/* Takes a slot and a stack, and fills in all but the first frame. */
static pid32 new_process(uint32 ssize, pri16 priority, const char *name)
{
	struct procent *child;
	pid32 pid;

	if (prcount == NPROC)
		return SYSERR;
	pid = next_free_pid();
	child = &proctab[pid];
	/* First, while the slot is still free, in case name is a bad pointer. */
	copy_name(child->prname, name != NULL ? name : "");
	child->prstklen = ssize < MINSTK ? MINSTK : ssize;
	child->prstkbase = stack_allocate(child->prstklen);
	if (child->prstkbase == (char *)SYSERR) {
		free_slot(pid);
		return SYSERR;
	}

	prcount++;
	child->prstate = PR_SUSP;
	child->prprio = priority;
	child->claim = EMPTY;
	child->prhasmsg = FALSE;
	child->serial = ++latest_serial;
	child->usage.cpu_ms = child->usage.ready_ms = child->usage.response_ms = 0;
	child->usage.voluntary = child->usage.involuntary = 0;
	child->refused = (struct refusals){ 0 };
	child->usage.born_at = ctr1000;
	inherit(child, &proctab[currpid]);
	return pid;
}

pid32 create(void *function, uint32 ssize, pri16 priority, const char *name, uint32 nargs, ...)
{
	intmask mask = disable();
	pid32 pid = SYSERR;
	va_list args;

	if (function != NULL && priority >= 1 && nargs <= MAX_ARGUMENTS)
		pid = new_process(ssize, priority, name);
	if (pid != SYSERR) {
		va_start(args, nargs);
		proctab[pid].prstkptr =
			build_first_frame(proctab[pid].prstkbase, function, nargs, args);
		va_end(args);
		announce(EVENT_CREATE, pid, 0);
	}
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
		.claim = EMPTY,
	};
	prcount = 1;
}
