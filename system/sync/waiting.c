/* Blocking, waking, timing out and being killed, for every tool in this folder.
 *
 * A process is in PR_BLOCKED exactly when its waiter is on an object's queue. The listeners are
 * added on first use, so a program that keeps to the textbook pays nothing.
 */
#include <fault.h>
#include <sync/waiting.h>

struct waiter waiters[NPROC];

static void notify(struct waitable *object)
{
	if (object != NULL && object->kind->waiters_changed != NULL)
		object->kind->waiters_changed(object);
}

static void leave_queue(struct waiter *waiter)
{
	struct waiter **link = &waiter->object->first;

	while (*link != waiter) /* NOLINT(clang-analyzer-core.NullDereference): it is queued */
		link = &(*link)->next;
	*link = waiter->next;
	waiter->object = NULL;
	waiter->next = NULL;
	waiter->request = 0;
}

void release_waiter(struct waiter *waiter, syscall result)
{
	leave_queue(waiter);
	waiter->result = result;
	wake(pid_of(waiter));
}

bool release_all_waiters(struct waitable *object, syscall result)
{
	bool any = object->first != NULL;

	while (object->first != NULL)
		release_waiter(object->first, result);
	return any;
}

struct waiter *most_urgent_waiter(const struct waitable *object)
{
	struct waiter *best = object->first;

	for_each_waiter(waiter, object) {
		if (proctab[pid_of(waiter)].prprio > proctab[pid_of(best)].prprio)
			best = waiter;
	}
	return best;
}

bool has_time_limit(pid32 pid)
{
	return waiters[pid].time_left > 0 &&
	       (proctab[pid].prstate == PR_BLOCKED || proctab[pid].prstate == PR_WAIT);
}

void time_out(pid32 pid)
{
	struct waiter *waiter = &waiters[pid];
	struct waitable *object = waiter->object;

	waiter->time_left = 0;
	if (object != NULL) {
		release_waiter(waiter, TIMEOUT);
		notify(object);
	} else {
		withdraw(pid);
		waiter->result = TIMEOUT;
		wake(pid);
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

static void clear_up_after(enum event event, pid32 pid, int32 unused)
{
	struct waiter *waiter = &waiters[pid];
	struct waitable *object = waiter->object;
	bool involved = object != NULL || waiter->held_count > 0;

	if (object != NULL)
		leave_queue(waiter);
	notify(object);
	while (waiter->held_count > 0) {
		struct waitable *lock = waiter->held[waiter->held_count - 1];

		lock->kind->abandon(lock, pid);
	}
	waiter->time_left = waiter->result = 0;
	if (involved)
		resched(); /* deferred until kill has finished */
}

static struct listener exit_listener = { .events = EVENT_EXIT, .hear = clear_up_after };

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
	syscall result;

	if (milliseconds <= 0)
		return milliseconds == 0 ? TIMEOUT : SYSERR;
	while (*link != NULL)
		link = &(*link)->next;
	*link = self;
	self->object = object;
	self->request = request;
	set_time_limit(milliseconds);
	notify(object);
	block(PR_BLOCKED);
	set_time_limit(FOREVER);
	result = self->result;
	self->result = 0;
	return result;
}

void waitable_init(struct waitable *object, const struct waitable_kind *kind, const char *name)
{
	intmask mask = disable();

	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (waiters[pid].object == object || holds(pid, object))
			misuse(object, "initialized again, while it is in use,",
			       "Delete it first.");
	}
	*object = (struct waitable){ .kind = kind, .name = name };
	listener_add(&exit_listener);
	announce(EVENT_LOCK_RESET, (int32)object, 0);
	restore(mask);
}

bool is_usable(const struct waitable *object, const struct waitable_kind *kind)
{
	if (object->kind != kind)
		fault("misuse", "Call its init function first.",
		      "used a %s at %p that is not initialized", kind->noun, object);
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
			if (holds(pid, object)) {
				kind->abandon(object, pid);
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

void misuse(const struct waitable *object, const char *deed, const char *advice)
{
	fault("misuse", advice, "%s the %s \"%s\"", deed, object->kind->noun,
	      object->name ?: "(unnamed)");
}
