/* The interrupt-masking spin lock. */
#include <atomic.h>
#include <fault.h>
#include <sync/handoff.h>
#include <sync/waiting.h>

/* For each process: how many masking locks it holds, and whether interrupts were enabled before it
 * took the first. */
static struct {
	int32 depth;
	intmask outer_mask;
} nesting[NPROC];

static void drop(struct waitable *object, pid32 owner)
{
	masklock_t *lock = (masklock_t *)object;

	note_dropped(object, owner);
	nesting[owner].depth--;
	lock->owner = EMPTY;
	lock->taken_at = NULL;
	lock->locked = 0;
}

static bool agrees(const struct waitable *object, pid32 holder)
{
	const masklock_t *lock = (const masklock_t *)object;

	if (holder != EMPTY)
		return lock->owner == holder;
	return lock->locked ? holds(lock->owner, object) : lock->owner == EMPTY;
}

static void lost(pid32 owner)
{
	nesting[owner].depth--;
}

static const struct waitable_kind kind = { "masking spin lock", .abandon = drop, .agrees = agrees,
					   .lost = lost };

static void complain(const char *what, const char *deed, const masklock_t *lock, const char *advice)
{
	fault_also_at(lock->taken_at);
	fault(what, advice, "%s \"%s\", which it took at", deed, lock->base.name ?: "(unnamed)");
}

static void forbid_blocking(enum event event, pid32 pid, int32 state)
{
	for (int32 i = 0; nesting[pid].depth > 0 && i < waiters[pid].held_count; i++) {
		const struct waitable *lock = intact_held(pid, i);

		if (lock != NULL && lock->kind == &kind)
			complain("blocking while holding a spin lock", "tried to block with",
				 (const masklock_t *)lock, "Release it first, or use a mutex.");
	}
}

void masklock_init(masklock_t *lock, const char *name)
{
	static struct listener listener = { .events = EVENT_BLOCK, .hear = forbid_blocking };

	waitable_init(&lock->base, &kind, name);
	*lock = (masklock_t){ lock->base, .owner = EMPTY };
	listener_add(&listener);
}

static bool is_own(const masklock_t *lock)
{
	return is_usable(&lock->base, &kind) && lock->owner == currpid;
}

bool masklock_is_held(const masklock_t *lock)
{
	intmask mask = disable();
	bool held = is_own(lock);

	restore(mask);
	return held;
}

static void take(masklock_t *lock, intmask outer_mask, void *place)
{
	if (is_own(lock))
		complain("spin lock taken twice", "would spin for ever on", lock,
			 "Release it before taking it again.");
	note_wanted(&lock->base, FOREVER);
	resched_cntl(DEFER_START);
	/* On one processor it is always free by now. */
	while (test_and_set(&lock->locked))
		continue;
	lock->owner = currpid;
	lock->taken_at = place;
	if (nesting[currpid].depth++ == 0)
		nesting[currpid].outer_mask = outer_mask;
	note_taken(&lock->base, currpid);
}

void masklock_acquire(masklock_t *lock)
{
	take(lock, disable(), __builtin_return_address(0));
}

static void give_up(masklock_t *lock)
{
	if (!is_own(lock))
		misuse(&lock->base, "does not hold", "Only the owner may release it.");
	drop(&lock->base, currpid);
}

void masklock_release(masklock_t *lock)
{
	intmask mask = disable();

	give_up(lock);
	if (nesting[currpid].depth == 0)
		mask = nesting[currpid].outer_mask;
	resched_cntl(DEFER_STOP);
	restore(mask);
}

intmask masklock_let_go(masklock_t *lock)
{
	give_up(lock);
	/* DEFER_STOP would reschedule too early. The caller reschedules when it blocks. */
	if (--Defer.ndefers == 0)
		Defer.attempt = FALSE;
	return nesting[currpid].outer_mask;
}

void masklock_retake(masklock_t *lock, intmask outer_mask)
{
	take(lock, outer_mask, __builtin_return_address(0));
}
