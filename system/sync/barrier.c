/* The barrier. The length of the queue is the number of arrivals, and the last process to arrive
 * empties the queue. So a fast process that comes back at once is counted in the next round. */
#include <barrier.h>
#include <sync/waiting.h>

static const struct waitable_kind kind = { "barrier" };

syscall barrier_init(barrier_t *barrier, const char *name, int32 parties)
{
	if (parties < 1 || parties > NPROC)
		return SYSERR;
	waitable_init(&barrier->base, &kind, name);
	barrier->parties = parties;
	return OK;
}

syscall barrier_delete(barrier_t *barrier)
{
	return waitable_delete(&barrier->base, &kind);
}

syscall barrier_timedwait(barrier_t *barrier, int32 milliseconds)
{
	intmask mask = disable();
	syscall result = is_usable(&barrier->base, &kind) && milliseconds >= 0 ? OK : SYSERR;
	int32 arrived = 1;

	for_each_waiter(waiter, &barrier->base)
		arrived++;
	if (result == OK && arrived < barrier->parties)
		result = wait_for(&barrier->base, 0, milliseconds);
	else if (result == OK && release_all_waiters(&barrier->base, OK))
		resched();
	restore(mask);
	return result;
}

syscall barrier_wait(barrier_t *barrier)
{
	return barrier_timedwait(barrier, FOREVER);
}
