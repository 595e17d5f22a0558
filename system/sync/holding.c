/* Which process holds which lock, in the order of taking. */
#include <sync/waiting.h>

static int32 place_of(pid32 pid, const struct waitable *lock)
{
	int32 place = waiters[pid].held_count - 1;

	while (place >= 0 && waiters[pid].held[place] != lock)
		place--;
	return place;
}

bool holds(pid32 pid, const struct waitable *lock)
{
	return place_of(pid, lock) >= 0;
}

pid32 holder_of(const struct waitable *object)
{
	for (pid32 pid = 0; pid < NPROC && !object->kind->shared; pid++) {
		if (holds(pid, object) && waiters[pid].object != object)
			return pid;
	}
	return EMPTY;
}

void note_wanted(struct waitable *lock, int32 milliseconds)
{
	if (waiters[currpid].held_count == MAX_HELD)
		misuse(lock, "holds too many locks to take", "The limit is 64 a process.");
	/* A wait that gives up cannot be part of a deadlock. */
	if (milliseconds == FOREVER)
		announce(EVENT_LOCK_WANTED, (int32)lock, 0);
}

void note_taken(struct waitable *lock, pid32 pid)
{
	waiters[pid].held[waiters[pid].held_count++] = lock;
	announce(EVENT_LOCK_TAKEN, (int32)lock, pid);
}

void note_dropped(struct waitable *lock, pid32 pid)
{
	struct waiter *holder = &waiters[pid];

	for (int32 place = place_of(pid, lock) + 1; place < holder->held_count; place++)
		holder->held[place - 1] = holder->held[place];
	holder->held[--holder->held_count] = NULL;
	announce(EVENT_LOCK_DROPPED, (int32)lock, pid);
}
