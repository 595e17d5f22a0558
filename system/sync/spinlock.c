/* Locks that wait by spinning. */
#include <atomic.h>
#include <fault.h>
#include <process.h>
#include <spinlock.h>

static void require_locked(bool locked, const void *lock)
{
	if (!locked)
		fault("misuse", "Release a lock once for each time that it is taken.",
		      "released the spin lock at %p, which is not locked", lock);
}

void spin_lock(spinlock_t *lock)
{
	while (test_and_set(&lock->locked))
		spin_hint();
}

void spin_lock_cmpxchg(spinlock_t *lock)
{
	while (compare_and_exchange(&lock->locked, 0, 1) != 0)
		spin_hint();
}

bool spin_trylock(spinlock_t *lock)
{
	return !test_and_set(&lock->locked);
}

void spin_unlock(spinlock_t *lock)
{
	require_locked(atomic_swap(&lock->locked, 0), lock);
}

void ticket_lock(ticketlock_t *lock)
{
	ticket_t ticket = __atomic_fetch_add(&lock->next, 1, __ATOMIC_SEQ_CST);

	while (lock->serving != ticket)
		spin_hint();
}

void ticket_unlock(ticketlock_t *lock)
{
	require_locked(lock->serving != lock->next, lock);
	__atomic_fetch_add(&lock->serving, 1, __ATOMIC_SEQ_CST);
}

void bounded_lock(boundedlock_t *lock)
{
	pid32 me = getpid();

	lock->waiting[me] = true;
	while (lock->waiting[me] && test_and_set(&lock->locked))
		spin_hint();
	lock->waiting[me] = false;
}

/* Scans all the flags. The checker treats this as one step, and not as NPROC steps. */
static __attribute__((noinline, no_sanitize_thread)) pid32 next_waiting(const boundedlock_t *lock,
									pid32 me)
{
	pid32 next = (me + 1) % NPROC;

	while (next != me && !lock->waiting[next])
		next = (next + 1) % NPROC;
	return next;
}

void bounded_unlock(boundedlock_t *lock)
{
	pid32 me = getpid(), next;

	require_locked(lock->locked, lock);
	next = next_waiting(lock, me);
	if (next == me)
		atomic_swap(&lock->locked, 0);
	else
		lock->waiting[next] = false;
}
