/* Shows the user threads that are on no carrier, which the kernel's reports cannot see. */
#include "user_threads.h"
#include <console.h>
#include <debug/backtrace.h>
#include <debug/reports.h>
#include <inspect.h>
#include <resched.h>
#include <stdio.h>
#include <switches.h>

#if !CHECKING
#define MOST_SHOWN 20 /* from each list */

bool is_showing_deadlock;

/* Gives each blocked thread a carrier of its own. It wakes, finds that it must still wait, and
 * blocks in the kernel. The kernel's report then finds its locks and its cycles. */
static void show_deadlock(void)
{
	int32 left_out = 0;

	if (is_showing_deadlock)
		return;
	is_showing_deadlock = true;
	dismiss_idle_carriers();
	user_set_concurrency(1); /* so that user_ready adds no carriers of its own */
	while (blocked_threads.next != &blocked_threads && add_carrier(run_carrier))
		user_ready((struct user_thread *)blocked_threads.next);
	for (struct thread_link *link = blocked_threads.next; link != &blocked_threads;
	     link = link->next)
		left_out++;
	if (left_out > 0)
		console_notice("turnstile: the report has no room for %d more blocked threads\n",
			       left_out);
	resched();
}

static void print_thread(const struct user_thread *thread)
{
	const struct switch_frame *saved = (const void *)thread->context.stack_pointer;
	const struct stand_in *wait = &thread->owner->wait;
	char description[DESCRIPTION_SIZE];

	kprintf("thread \"%s\", of process scope, ", thread->context.name);
	if (thread->is_blocked && wait->base.kind != NULL) {
		describe_subject(wait->base.kind, wait->subject, description);
		kprintf("was waiting for %s\n", description);
	} else {
		kprintf("was ready to run\n");
	}
	print_backtrace((struct call_frame){ .registers = {
						     [REGISTER_EBX] = saved->ebx,
						     [REGISTER_ESP] = (uint32)(saved + 1),
						     [REGISTER_EBP] = saved->ebp,
						     [REGISTER_ESI] = saved->esi,
						     [REGISTER_EDI] = saved->edi,
						     [REGISTER_EIP] = (uint32)saved->return_address,
					     } });
}

static bool is_list(const struct thread_link *link)
{
	return link == &ready_threads || link == &sleeping_threads || link == &blocked_threads;
}

/* The time can run out while a thread moves between lists, so the walk may end on another one. */
static void print_list(const struct thread_link *list)
{
	int32 count = 0;

	for (const struct thread_link *link = list->next; !is_list(link); link = link->next) {
		if (count++ == MOST_SHOWN) {
			kprintf("... and more threads of process scope\n");
			return;
		}
		print_thread((const struct user_thread *)link);
	}
}

static void print_threads(void)
{
	print_list(&ready_threads);
	print_list(&sleeping_threads);
	print_list(&blocked_threads);
}

void user_reports_init(void)
{
	print_unseen_threads = print_threads;
	/* Otherwise the shell is running, and has a handler of its own. */
	if (speaks_of_threads)
		on_deadlock(show_deadlock);
}
#endif
