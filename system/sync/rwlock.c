/* The reader-writer lock. A waiter is let in as soon as the policy allows it, so whenever
 * interrupts are enabled, every waiter has a reason to wait. */
#include <rwlock.h>
#include <sync/waiting.h>

enum request {
	READ = 1,
	WRITE = 2,
	UPGRADE = 4
};

/* The kinds of request that are queued ahead of a waiter. If end is NULL, those in the whole queue.
 */
static int32 requests_before(const rwlock_t *lock, const struct waiter *end)
{
	int32 requests = 0;

	for (const struct waiter *waiter = lock->base.first; waiter != end; waiter = waiter->next)
		requests |= waiter->request;
	return requests;
}

/* place is NULL for a process that is not in the queue yet. */
static bool may_enter(const rwlock_t *lock, enum request request, const struct waiter *place)
{
	int32 all = requests_before(lock, NULL);

	if (lock->writer != EMPTY)
		return false;
	if (request == UPGRADE)
		return lock->readers == 1;
	if (request == WRITE && lock->readers > 0)
		return false;
	switch (lock->policy) {
	case RWLOCK_READERS_FIRST:
		return request == READ || !(all & READ);
	case RWLOCK_WRITERS_FIRST:
		return request == WRITE || !(all & (WRITE | UPGRADE));
	default:
		return requests_before(lock, place) == 0 && !(all & UPGRADE);
	}
}

static void enter(rwlock_t *lock, enum request request, pid32 pid)
{
	if (request == READ) {
		lock->readers++;
	} else {
		lock->readers = 0;
		lock->writer = pid;
	}
	if (request != UPGRADE)
		note_taken(&lock->base, pid);
}

/* Returns whether it let any process in. */
static bool admit_waiters(rwlock_t *lock)
{
	bool any = false;

	for (struct waiter *waiter = lock->base.first, *next; waiter != NULL; waiter = next) {
		next = waiter->next;
		if (may_enter(lock, waiter->request, waiter)) {
			enter(lock, waiter->request, pid_of(waiter));
			release_waiter(waiter, OK);
			any = true;
		}
	}
	return any;
}

static bool leave(rwlock_t *lock, pid32 holder)
{
	if (lock->writer == holder)
		lock->writer = EMPTY;
	else
		lock->readers--;
	note_dropped(&lock->base, holder);
	return admit_waiters(lock);
}

/* When a waiting writer gives up, the readers behind it may be able to enter. */
static void waiters_changed(struct waitable *object)
{
	admit_waiters((rwlock_t *)object);
}

static void abandon(struct waitable *object, pid32 holder)
{
	leave((rwlock_t *)object, holder);
}

static bool agrees(const struct waitable *object, pid32 holder)
{
	const rwlock_t *lock = (const rwlock_t *)object;

	if (lock->writer != EMPTY)
		return lock->readers == 0 && holds(lock->writer, object) &&
		       (holder == EMPTY || holder == lock->writer);
	return lock->readers >= (holder != EMPTY ? 1 : 0) && lock->readers <= NPROC;
}

static const struct waitable_kind kind = { "reader-writer lock", waiters_changed, abandon,
					   .agrees = agrees };

static syscall request_entry(rwlock_t *lock, enum request request, int32 milliseconds)
{
	syscall result = OK;

	if (may_enter(lock, request, NULL))
		enter(lock, request, currpid);
	else
		result = wait_needing(&lock->base, &lock->base, request, milliseconds);
	return result == LOCK_GONE ? SYSERR : result;
}

static syscall acquire(rwlock_t *lock, enum request request, int32 milliseconds)
{
	intmask mask = disable();
	syscall result = SYSERR;

	if (is_usable(&lock->base, &kind) && milliseconds >= 0) {
		if (holds(currpid, &lock->base))
			misuse(&lock->base, "already holds", "Unlock, upgrade or downgrade it.");
		note_wanted(&lock->base, milliseconds);
		result = request_entry(lock, request, milliseconds);
	}
	restore(mask);
	return result;
}

syscall rwlock_timedread(rwlock_t *lock, int32 milliseconds)
{
	return acquire(lock, READ, milliseconds);
}

syscall rwlock_timedwrite(rwlock_t *lock, int32 milliseconds)
{
	return acquire(lock, WRITE, milliseconds);
}

syscall rwlock_read(rwlock_t *lock)
{
	return acquire(lock, READ, FOREVER);
}

syscall rwlock_write(rwlock_t *lock)
{
	return acquire(lock, WRITE, FOREVER);
}

/* False if the lock has been deleted. */
static bool require_role(const rwlock_t *lock, int32 roles, const char *complaint)
{
	if (!is_usable(&lock->base, &kind))
		return false;
	if (!holds(currpid, &lock->base) || !(roles & (lock->writer == currpid ? WRITE : READ)))
		misuse(&lock->base, complaint, "Take it first.");
	return true;
}

syscall rwlock_unlock(rwlock_t *lock)
{
	intmask mask = disable();
	bool usable = require_role(lock, READ | WRITE, "does not hold");

	if (usable && leave(lock, currpid))
		resched();
	restore(mask);
	return usable ? OK : SYSERR;
}

syscall rwlock_upgrade(rwlock_t *lock)
{
	intmask mask = disable();
	syscall result = SYSERR;

	if (require_role(lock, READ, "is not a reader of") &&
	    !(requests_before(lock, NULL) & UPGRADE))
		result = request_entry(lock, UPGRADE, FOREVER);
	restore(mask);
	return result;
}

syscall rwlock_downgrade(rwlock_t *lock)
{
	intmask mask = disable();
	bool usable = require_role(lock, WRITE, "is not the writer of");

	if (usable) {
		lock->writer = EMPTY;
		lock->readers = 1;
		if (admit_waiters(lock))
			resched();
	}
	restore(mask);
	return usable ? OK : SYSERR;
}

void rwlock_init(rwlock_t *lock, const char *name, enum rwlock_policy policy)
{
	waitable_init(&lock->base, &kind, name);
	*lock = (rwlock_t){ lock->base, policy, .writer = EMPTY };
}

syscall rwlock_delete(rwlock_t *lock)
{
	return waitable_delete(&lock->base, &kind);
}
