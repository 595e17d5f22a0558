/* The mutex, and priority inheritance.
 *
 * A process runs at the highest of its own priority and the priorities of the processes that wait
 * for its mutexes. That is computed again after every change, so there is nothing to undo.
 */
#include <clock.h>
#include <sync/handoff.h>
#include <sync/waiting.h>

static void waiters_changed(struct waitable *object);
static void abandon(struct waitable *object, pid32 owner);
static void update_priority(pid32 pid);

static bool agrees(const struct waitable *object, pid32 holder)
{
	pid32 owner = ((const mutex_t *)object)->owner;

	return holder != EMPTY ? owner == holder : owner == EMPTY || holds(owner, object);
}

static const struct waitable_kind kind = { "mutex", waiters_changed, abandon, .agrees = agrees,
					   .lost = update_priority };

static bool passes_priority(const struct waitable *object)
{
	return object != NULL && object->kind == &kind &&
	       !(((const mutex_t *)object)->options & MUTEX_NO_INHERITANCE);
}

/* Returns whether the priority has changed. */
static bool inherit(pid32 pid)
{
	pri16 own = proctab[pid].own_priority ?: proctab[pid].prprio, due = own;

	for (int32 i = 0; i < waiters[pid].held_count; i++) {
		const struct waitable *lock = intact_held(pid, i);
		const struct waiter *donor =
			passes_priority(lock) ? most_urgent_waiter(lock) : NULL;

		if (donor != NULL && proctab[pid_of(donor)].prprio > due)
			due = proctab[pid_of(donor)].prprio;
	}
	proctab[pid].own_priority = due > own ? own : 0;
	if (due == proctab[pid].prprio)
		return false;
	change_priority(pid, due);
	return true;
}

/* Passes a change of priority along the chain of owners, until an owner's priority stays the same.
 */
static void waiters_changed(struct waitable *object)
{
	while (passes_priority(object)) {
		pid32 owner = ((mutex_t *)object)->owner;

		if (owner == EMPTY || !inherit(owner))
			return;
		object = intact_awaited(owner);
	}
}

static void update_priority(pid32 pid)
{
	if (inherit(pid))
		waiters_changed(intact_awaited(pid));
}

static void notice_chprio(enum event event, pid32 pid, int32 priority)
{
	proctab[pid].own_priority = 0;
	inherit(pid);
	waiters_changed(intact_awaited(pid));
}

static void give_to(mutex_t *mutex, pid32 pid)
{
	mutex->owner = pid;
	mutex->depth = 1;
	note_taken(&mutex->base, pid);
	inherit(pid);
}

/* Returns whether a process was woken. */
static bool release(mutex_t *mutex)
{
	struct waiter *heir = most_urgent_waiter(&mutex->base);
	pid32 former = mutex->owner;

	mutex->owner = EMPTY;
	mutex->depth = 0;
	note_dropped(&mutex->base, former);
	update_priority(former);
	if (mutex->options & MUTEX_BARGING) {
		release_all_waiters(&mutex->base, OK);
	} else if (heir != NULL) {
		release_waiter(heir, OK);
		give_to(mutex, pid_of(heir));
	}
	return heir != NULL;
}

static void abandon(struct waitable *object, pid32 owner)
{
	((mutex_t *)object)->abandoned = true;
	release((mutex_t *)object);
}

static syscall acquire(mutex_t *mutex, int32 milliseconds)
{
	uint32 start = milliseconds != FOREVER ? ctr1000 : 0;

	note_wanted(&mutex->base, milliseconds);
	/* The loop repeats only for a barging mutex. */
	while (mutex->owner != EMPTY && mutex->owner != currpid) {
		int32 left =
			milliseconds - (milliseconds != FOREVER ? (int32)(ctr1000 - start) : 0);
		syscall result = wait_needing(&mutex->base, &mutex->base, 0, left > 0 ? left : 0);

		if (result != OK)
			return result == LOCK_GONE ? SYSERR : result;
	}
	if (mutex->owner == EMPTY)
		give_to(mutex, currpid);
	return OK;
}

syscall mutex_timedlock(mutex_t *mutex, int32 milliseconds)
{
	intmask mask = disable();
	syscall result = OK;

	if (!is_usable(&mutex->base, &kind) || milliseconds < 0)
		result = SYSERR;
	else if (mutex->owner != currpid)
		result = acquire(mutex, milliseconds);
	else if (mutex->options & MUTEX_REENTRANT)
		mutex->depth++;
	else if (milliseconds == 0)
		result = TIMEOUT;
	else
		misuse(&mutex->base, "already holds, and would wait for ever for,",
		       "Unlock it first, or make it MUTEX_REENTRANT.");
	restore(mask);
	return result;
}

syscall mutex_lock(mutex_t *mutex)
{
	return mutex_timedlock(mutex, FOREVER);
}

syscall mutex_trylock(mutex_t *mutex)
{
	return mutex_timedlock(mutex, 0);
}

bool mutex_require_held(const mutex_t *mutex)
{
	if (is_usable(&mutex->base, &kind) && mutex->owner != currpid)
		misuse(&mutex->base, "does not hold", "Lock it first.");
	return !mutex->base.deleted;
}

syscall mutex_unlock(mutex_t *mutex)
{
	intmask mask = disable();
	bool usable = mutex_require_held(mutex);

	if (usable && --mutex->depth == 0 && release(mutex)) {
		/* resched would switch to a process of equal priority, and that would keep a convoy
		 * going. */
		if (!(mutex->options & MUTEX_BARGING) || cpu_count > 1 ||
		    firstkey(readylist) > proctab[currpid].prprio)
			resched();
	}
	restore(mask);
	return usable ? OK : SYSERR;
}

int32 mutex_let_go(mutex_t *mutex)
{
	int32 depth = mutex->depth;

	release(mutex);
	return depth;
}

syscall mutex_retake(mutex_t *mutex, int32 depth)
{
	syscall result = mutex_lock(mutex);

	if (result == OK)
		mutex->depth = depth;
	return result;
}

void mutex_init(mutex_t *mutex, const char *name, int32 options)
{
	static struct listener listener = { .events = EVENT_CHPRIO, .hear = notice_chprio };

	waitable_init(&mutex->base, &kind, name);
	*mutex = (mutex_t){ mutex->base, options, .owner = EMPTY };
	listener_add(&listener);
}

syscall mutex_delete(mutex_t *mutex)
{
	return waitable_delete(&mutex->base, &kind);
}
