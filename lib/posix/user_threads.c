/* The library's own scheduler, for threads of process scope.
 *
 * The ready threads wait on one list, oldest first. A thread keeps its carrier until it blocks,
 * yields or ends. While a thread is ready, no carrier waits for work.
 */
#include "user_threads.h"
#include <clock.h>
#include <console.h>
#include <processors.h>
#include <switches.h>

#if !CHECKING
/* The milliseconds without a switch after which a carrier is added. They halve each time. */
#define FIRST_PATIENCE 1000
#define LEAST_PATIENCE 10
#define NO_CARRIER (~0u) /* as a serial */

struct thread_link ready_threads = { &ready_threads, &ready_threads };
struct thread_link sleeping_threads = { &sleeping_threads, &sleeping_threads };
struct thread_link blocked_threads = { &blocked_threads, &blocked_threads };

static int32 level, carriers_wanted, patience, stalled_for;
static bool is_watching_clock;

static struct user_thread *first_on(struct thread_link *list)
{
	return list->next != list ? (struct user_thread *)list->next : NULL;
}

static void link_before(struct thread_link *place, struct user_thread *thread)
{
	thread->link = (struct thread_link){ place, place->previous };
	place->previous = place->previous->next = &thread->link;
}

static struct user_thread *unlink_thread(struct user_thread *thread)
{
	thread->link.previous->next = thread->link.next;
	thread->link.next->previous = thread->link.previous;
	return thread;
}

/* Runs next on this carrier, or the carrier's loop if next is NULL. Returns when some carrier, not
 * always the same one, switches back to from. */
static void switch_to(struct context *from, struct user_thread *next)
{
	struct carrier *carrier = &carriers[currpid];

	if (carrier->thread != NULL)
		carrier->thread->owner->serial = NO_CARRIER;
	carrier->thread = next;
	if (next != NULL) {
		unlink_thread(next);
		next->owner->pid = currpid;
		next->owner->serial = proctab[currpid].serial;
		stalled_for = 0;
	}
	thread_switch(&from->stack_pointer,
		      next != NULL ? next->context.stack_pointer : carrier->loop.stack_pointer);
	take_identity(from);
}

/* The caller has put itself on a list. A carrier that is not wanted goes to its loop, and ends. */
static void switch_away(struct user_thread *self)
{
	switch_to(&self->context,
		  carrier_count <= carriers_wanted ? first_on(&ready_threads) : NULL);
}

bool user_yield(void)
{
	struct user_thread *self = carriers[currpid].thread;

	if (first_on(&ready_threads) == NULL)
		return false;
	link_before(&ready_threads, self);
	switch_away(self);
	return true;
}

/* A thread cannot free the stack that it runs on, so it leaves that to the carrier's loop. */
static struct user_thread *ended;

void user_end(void)
{
	ended = carriers[currpid].thread;
	switch_to(&ended->context, NULL);
	__builtin_unreachable();
}

void run_carrier(void)
{
	disable();
	do {
		struct user_thread *done;

		while (first_on(&ready_threads) == NULL)
			wait_for_work();
		switch_to(&carriers[currpid].loop, first_on(&ready_threads));
		done = ended;
		ended = NULL;
		if (done != NULL)
			free_user_thread(done);
		if (user_thread_count == 0)
			dismiss_idle_carriers();
	} while (carrier_count <= carriers_wanted);
	if (first_on(&ready_threads) != NULL)
		wake_idle_carrier();
	exit();
}

static bool find_carrier(void)
{
	return wake_idle_carrier() ||
	       (carrier_count < carriers_wanted && carrier_count < user_thread_count &&
		add_carrier(run_carrier));
}

/* Every carrier is computing, spinning or in a kernel call. POSIX promises progress even so. */
static void relieve_stall(void)
{
	static bool has_told;

	stalled_for = 0;
	if (carrier_count >= user_thread_count || !add_carrier(run_carrier))
		return;
	if (!has_told)
		console_notice("turnstile: thread \"%s\" has waited %d ms for a process to run it, "
			       "so one is\nadded; see docs/posix-scope.md\n",
			       first_on(&ready_threads)->context.name, patience);
	has_told = true;
	carriers_wanted = carrier_count;
	patience = patience / 2 > LEAST_PATIENCE ? patience / 2 : LEAST_PATIENCE;
	resched();
}

static void hear_tick(enum event event, int32 unused, int32 also_unused);
static struct listener clock_listener = { .events = EVENT_TICK, .hear = hear_tick };

/* A library on Unix would ask for a timer signal. */
static void watch_clock(void)
{
	if (!is_watching_clock)
		listener_add(&clock_listener);
	is_watching_clock = true;
}

static void hear_tick(enum event event, int32 unused, int32 also_unused)
{
	struct user_thread *sleeper;

	while ((sleeper = first_on(&sleeping_threads)) != NULL &&
	       (int32)(ctr1000 - sleeper->wake_at) >= 0) {
		sleeper->has_timed_out = true;
		if (user_ready(sleeper))
			resched();
	}
	if (first_on(&ready_threads) != NULL) {
		if (++stalled_for >= patience)
			relieve_stall();
	} else if (sleeper == NULL) {
		listener_remove(&clock_listener);
		is_watching_clock = false;
	}
}

/* The search starts at the back, since most sleeps end after those that began before them. */
static void join_sleepers(struct user_thread *self, int32 milliseconds)
{
	struct thread_link *place = &sleeping_threads;

	self->wake_at = ctr1000 + milliseconds;
	while (place->previous != &sleeping_threads &&
	       (int32)(((struct user_thread *)place->previous)->wake_at - ctr1000) > milliseconds)
		place = place->previous;
	link_before(place, self);
	watch_clock();
}

bool user_block(int32 milliseconds)
{
	struct user_thread *self = carriers[currpid].thread;

	self->is_blocked = true;
	self->has_timed_out = false;
	if (milliseconds == FOREVER)
		link_before(&blocked_threads, self);
	else
		join_sleepers(self, milliseconds);
	switch_away(self);
	return !self->has_timed_out;
}

bool user_ready(struct user_thread *thread)
{
	if (thread->is_blocked)
		unlink_thread(thread);
	thread->is_blocked = false;
	link_before(&ready_threads, thread);
	watch_clock();
	return find_carrier();
}

static void run_thread_body(struct user_thread *self)
{
	intmask mask = disable();

	take_identity(&self->context);
	restore(mask);
	self->body(self->owner);
}

void user_set_concurrency(int32 new_level)
{
	level = new_level;
	carriers_wanted = level > 0 ? level : cpu_count;
	patience = FIRST_PATIENCE;
	for (struct thread_link *link = ready_threads.next; link != &ready_threads;
	     link = link->next)
		find_carrier();
}

bool user_create(struct scope_thread *owner, thread_body *body, uint32 stack_size, const char *name)
{
	struct user_thread *thread = new_user_thread(run_thread_body, stack_size, name);

	if (thread == NULL)
		return false;
	if (carrier_count == 0 && !add_carrier(run_carrier)) {
		free_user_thread(thread);
		return false;
	}
	if (user_thread_count == 1)
		user_set_concurrency(level);
	thread->owner = owner;
	thread->body = body;
	owner->user = thread;
	owner->serial = NO_CARRIER;
	return true;
}
#endif
