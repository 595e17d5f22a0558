/* Blocking, timing out and being killed, for every kind of lock in this folder.
 *
 * A process is in PR_ON_WAITABLE exactly when its waiter is on an object's queue. The listeners are
 * added on first use, so they cost nothing in a program that uses only the textbook's calls.
 */
#include <core/watch.h>
#include <fault.h>
#include <sync/waiting.h>

#define LOST_ADVICE "A lock must outlive its users: make it global, or delete it first."

static void notify(struct waitable *object)
{
	if (object != NULL && object->kind->waiters_changed != NULL)
		object->kind->waiters_changed(object);
}

bool has_time_limit(pid32 pid)
{
	return waiters[pid].time_left > 0 &&
	       (proctab[pid].prstate == PR_ON_WAITABLE || proctab[pid].prstate == PR_WAIT);
}

void time_out(pid32 pid)
{
	struct waiter *waiter = &waiters[pid];
	struct waitable *object = waiter->object;

	waiter->time_left = 0;
	if (intact_awaited(pid) != NULL) {
		release_waiter(waiter, TIMEOUT);
		notify(object);
	} else if (object != NULL) {
		forget_lock(object);
	} else {
		stop_waiting_in_queue(pid);
		waiter->result = TIMEOUT;
		ready_without_switch(pid);
	}
}

static void count_down(enum event event, int32 unused, int32 also_unused);
static struct listener clock_listener = { .events = EVENT_TICK, .hear = count_down };

static void count_down(enum event event, int32 unused, int32 also_unused)
{
	bool anyone_left = false;

	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (!has_time_limit(pid))
			continue;
		if (--waiters[pid].time_left > 0) {
			anyone_left = true;
		} else {
			time_out(pid);
			resched();
		}
	}
	if (!anyone_left)
		listener_remove(&clock_listener);
}

/* Releases the lock in that place of held[], or forgets the lock if it is lost. */
static void take_away(pid32 pid, int32 place)
{
	struct waitable *lock = intact_held(pid, place);

	if (lock != NULL)
		lock->kind->abandon(lock, pid);
	else
		forget_lock(waiters[pid].held[place].lock);
}

static void clear_up_after(enum event event, pid32 pid, int32 unused)
{
	struct waiter *waiter = &waiters[pid];
	struct waitable *awaited = waiter->object, *intact = intact_awaited(pid);
	bool involved = awaited != NULL || waiter->held_count > 0;

	/* It stops waiting first, so that nothing below wakes it. */
	if (intact != NULL)
		leave_wait_queue(waiter);
	clear_waiter(waiter);
	if (intact == NULL && awaited != NULL)
		forget_lock(awaited);
	notify(intact);
	involved |= forget_locks_on_stack(pid);
	while (waiter->held_count > 0)
		take_away(pid, waiter->held_count - 1);
	waiter->needed = NULL;
	waiter->time_left = waiter->result = 0;
	if (involved)
		resched(); /* deferred until kill has finished */
}

static struct listener exit_listener = { .events = EVENT_EXIT, .hear = clear_up_after };

static void notice_free(enum event event, int32 start, int32 length)
{
	if (forget_locks_in(start, length))
		resched();
}

static struct listener free_listener = { .events = EVENT_FREE, .hear = notice_free };

void set_time_limit(int32 milliseconds)
{
	waiters[currpid].time_left = milliseconds == FOREVER ? 0 : milliseconds;
	if (milliseconds != FOREVER) {
		listener_add(&clock_listener);
		listener_add(&exit_listener);
	}
}

syscall wait_for(struct waitable *object, int32 request, int32 milliseconds)
{
	struct waiter *self = &waiters[currpid], **link = &object->first;
	const struct waitable_kind *kind = object->kind;
	syscall result;

	if (milliseconds <= 0)
		return milliseconds == 0 ? TIMEOUT : SYSERR;
	while (*link != NULL)
		link = &(*link)->next;
	*link = self;
	self->object = object;
	self->identity = (struct identity){ kind, object->name };
	self->request = request;
	set_time_limit(milliseconds);
	notify(object);
	proctab[currpid].prstate = PR_ON_WAITABLE;
	resched();
	set_time_limit(FOREVER);
	result = self->result;
	self->result = 0;
	if (result == LOCK_GONE)
		report_damage("lost lock", LOST_ADVICE,
			      "waited for the %s at %p, which was freed or overwritten meanwhile",
			      kind->noun, object);
	return result == LOCK_GONE ? SYSERR : result;
}

syscall wait_needing(struct waitable *lock, struct waitable *object, int32 request,
		     int32 milliseconds)
{
	struct waiter *self = &waiters[currpid];
	const struct waitable_kind *kind = lock->kind;
	syscall result;

	self->needed = lock;
	result = wait_for(object, request, milliseconds);
	if (self->needed == NULL || lock->kind != kind || !is_sound(lock, EMPTY))
		result = LOCK_GONE;
	self->needed = NULL;
	return result;
}

static bool is_in_use(const struct waitable *object)
{
	for (pid32 pid = 0; pid < NPROC; pid++) {
		int32 place = place_of_held(pid, object);

		if ((waiters[pid].object == object && intact_awaited(pid) != NULL) ||
		    (place >= 0 && intact_held(pid, place) != NULL))
			return true;
	}
	return false;
}

void waitable_init(struct waitable *object, const struct waitable_kind *kind, const char *name)
{
	intmask mask = disable();

	if (is_in_use(object))
		misuse(object, "initialized again, while it is in use,", "Delete it first.");
	/* A lost lock may have had this address. */
	if (forget_lock(object))
		resched();
	*object = (struct waitable){ .kind = kind, .name = name };
	listener_add(&exit_listener);
	listener_add(&free_listener);
	announce(EVENT_LOCK_RESET, (int32)object, 0);
	restore(mask);
}

/* The textbook's kill announces nothing, so its victim may still be queued until the next tick. */
static bool has_dead_waiter(const struct waitable *object)
{
	for_each_waiter(waiter, object) {
		if (proctab[pid_of(waiter)].prstate == PR_FREE)
			return true;
	}
	return false;
}

bool is_usable(const struct waitable *object, const struct waitable_kind *kind)
{
	if (object->kind != kind)
		fault("misuse", "Call its init function first.",
		      "used a %s at %p that is not initialized", kind->noun, object);
	if (!is_sound(object, EMPTY))
		fault("lost lock", LOST_ADVICE, "used the %s at %p, which was freed or overwritten",
		      kind->noun, object);
	if (has_dead_waiter(object))
		notice_changes_and_exits();
	return !object->deleted;
}

syscall waitable_delete(struct waitable *object, const struct waitable_kind *kind)
{
	intmask mask = disable();
	bool usable = is_usable(object, kind);

	if (usable) {
		bool involved = release_all_waiters(object, SYSERR);

		object->deleted = true;
		for (pid32 pid = 0; pid < NPROC; pid++) {
			if (waiters[pid].needed == object)
				waiters[pid].needed = NULL;
			if (holds(pid, object)) {
				take_away(pid, place_of_held(pid, object));
				involved = true;
			}
		}
		announce(EVENT_LOCK_RESET, (int32)object, 0);
		if (involved)
			resched();
	}
	restore(mask);
	return usable ? OK : SYSERR;
}
