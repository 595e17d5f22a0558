/* Which process holds which lock, in the order of taking. */
#include <sync/waiting.h>

int32 place_of_held(pid32 pid, const struct waitable *lock)
{
	int32 place = waiters[pid].held_count - 1;

	while (place >= 0 && waiters[pid].held[place].lock != lock)
		place--;
	return place;
}

bool holds(pid32 pid, const struct waitable *lock)
{
	return (uint32)pid < NPROC && place_of_held(pid, lock) >= 0;
}

pid32 holder_of(const struct waitable *object)
{
	for (pid32 pid = 0; pid < NPROC; pid++) {
		int32 place = place_of_held(pid, object);

		if (place >= 0 && !waiters[pid].held[place].identity.kind->shared &&
		    waiters[pid].object != object)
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
	waiters[pid].held[waiters[pid].held_count++] =
		(struct held_lock){ lock, { lock->kind, lock->name } };
	announce(EVENT_LOCK_TAKEN, (int32)lock, pid);
}

void remove_held(pid32 pid, int32 place)
{
	struct waiter *holder = &waiters[pid];

	for (; place + 1 < holder->held_count; place++)
		holder->held[place] = holder->held[place + 1];
	holder->held[--holder->held_count] = (struct held_lock){ NULL };
}

void note_dropped(struct waitable *lock, pid32 pid)
{
	remove_held(pid, place_of_held(pid, lock));
	announce(EVENT_LOCK_DROPPED, (int32)lock, pid);
}
