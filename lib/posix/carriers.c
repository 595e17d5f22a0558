/* Makes and ends user threads, and the processes that carry them. */
#include "carriers.h"
#include <resched.h>
#include <string.h>
#include <switches.h>
#include <x86/cpu.h>
#include <x86/smp.h>

#if !CHECKING
#define CARRIER_STACK 4096
#define NO_PARENT (~0u) /* as a serial; no process is told when a carrier ends */

struct carrier carriers[NPROC];
int32 carrier_count, user_thread_count;

/* A carrier may be made in the clock's handler, so it inherits from this, and not from its maker.
 */
static struct procent first_creator;

static const struct waitable_kind work_kind = { "thread to run" };
static struct waitable work = { &work_kind };

static void put_identity(struct procent *entry, const struct context *context)
{
	entry->prstkbase = context->stack_base;
	entry->prstklen = context->stack_size;
	__builtin_memcpy(entry->prname, context->name, PNMLEN);
}

void take_identity(const struct context *context)
{
	put_identity(&proctab[currpid], context);
	if (MULTIPROCESSOR)
		refresh_tlb();
}

/* As create does, this makes the stack look as if a switch had been called from process_entry. */
static char *build_first_frame(char *top, void *function, void *argument)
{
	void **words = (void **)top - 2;
	struct switch_frame *frame = (struct switch_frame *)words - 1;

	*(uint32 *)top = STACKMAGIC;
	words[0] = function;
	words[1] = argument;
	*frame = (struct switch_frame){ .return_address = process_entry };
	return (char *)frame;
}

struct user_thread *new_user_thread(void (*entry)(struct user_thread *), uint32 stack_size,
				    const char *name)
{
	struct procent stack = { .prstklen = stack_size };
	struct user_thread *thread = (struct user_thread *)getmem(sizeof *thread);

	if (thread == (struct user_thread *)SYSERR)
		return NULL;
	if (allocate_stack(&stack) == SYSERR) {
		freemem((char *)thread, sizeof *thread);
		return NULL;
	}
	if (MULTIPROCESSOR)
		note_stale_tlbs();
	*thread = (struct user_thread){
		.context = { build_first_frame(stack.prstkbase, entry, thread), stack.prstkbase,
			     stack_size },
		.stack_margin = stack.stack_margin,
	};
	strlcpy(thread->context.name, name, PNMLEN);
	if (user_thread_count++ == 0)
		first_creator = proctab[currpid];
	return thread;
}

void free_user_thread(struct user_thread *thread)
{
	user_thread_count--;
	release_stack(&(struct procent){ .prstkbase = thread->context.stack_base,
					 .prstklen = thread->context.stack_size,
					 .stack_margin = thread->stack_margin });
	freemem((char *)thread, sizeof *thread);
}

/* If the carrier is running a thread, that thread dies with it. */
static void notice_exit(enum event event, pid32 pid, int32 unused)
{
	struct carrier carrier = carriers[pid];

	if (!carrier.exists)
		return;
	carriers[pid] = (struct carrier){ 0 };
	carrier_count--;
	put_identity(&proctab[pid], &carrier.loop); /* so that kill frees the right stack */
	if (carrier.thread != NULL)
		free_user_thread(carrier.thread);
}

bool add_carrier(void (*loop)(void))
{
	static struct listener listener = { .events = EVENT_EXIT, .hear = notice_exit };
	pid32 pid = create(loop, CARRIER_STACK, first_creator.prprio, "carrier", 0);
	struct procent *entry;

	if (pid == SYSERR)
		return false;
	entry = &proctab[pid];
	memcpy(entry->prdesc, first_creator.prdesc, sizeof entry->prdesc);
	entry->job = first_creator.job;
	entry->parent_serial = NO_PARENT;
	carriers[pid] = (struct carrier){ true,
					  NULL,
					  { NULL, entry->prstkbase, entry->prstklen, "carrier" } };
	carrier_count++;
	listener_add(&listener);
	ready_without_switch(pid);
	return true;
}

bool wake_idle_carrier(void)
{
	if (work.first == NULL)
		return false;
	release_waiter(work.first, OK);
	return true;
}

void wait_for_work(void)
{
	wait_for(&work, 0, FOREVER);
}

void dismiss_idle_carriers(void)
{
	resched_cntl(DEFER_START);
	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (carriers[pid].exists && carriers[pid].thread == NULL && pid != currpid)
			kill(pid);
	}
	if (carriers[currpid].exists && carriers[currpid].thread == NULL)
		kill(currpid);
	resched_cntl(DEFER_STOP);
}
#endif
