/* Locks that are lost while they are in use.
 *
 * A lock lies in the program's memory. So its block can be freed, the function that declared it can
 * return, or a stray write can change it. The kernel's pointers to it are then stale. The kernel
 * calls is_intact before it follows such a pointer, and it forgets a lost lock without writing to
 * it.
 */
#include <core/stack.h>
#include <sync/waiting.h>
#include <x86/paging.h>

static uint32 stack_end(pid32 pid)
{
	return (uint32)proctab[pid].prstkbase + sizeof(uint32);
}

static uint32 stack_start(pid32 pid)
{
	return stack_end(pid) - stack_footprint(&proctab[pid]);
}

/* Whether the address is on a stack, but below the frames that are in use. */
static bool is_in_dead_frame(uint32 address)
{
	for (pid32 pid = 1; pid < NPROC && address >= (uint32)minheap; pid++) {
		if (address >= stack_end(pid) || isbadpid(pid) || address < stack_start(pid))
			continue;
		if (pid == currpid)
			return address < (uint32)__builtin_frame_address(0);
		/* The stack pointer of a process on another processor is not known. */
		return proctab[pid].prstate != PR_CURR && address < (uint32)proctab[pid].prstkptr;
	}
	return false;
}

/* The other links of the queue are in the kernel's own table, so only the first can be wrong. */
static bool has_sound_queue(const struct waitable *object)
{
	uint32 offset = (uint32)object->first - (uint32)waiters;

	return object->first == NULL || (offset < sizeof waiters && offset % sizeof *waiters == 0 &&
					 object->first->object == object);
}

bool is_sound(const struct waitable *object, pid32 holder)
{
	return has_sound_queue(object) &&
	       (object->kind->agrees == NULL || object->kind->agrees(object, holder));
}

static bool is_intact(const struct waitable *object, struct identity identity, pid32 holder)
{
	return paging_is_readable((uint32)object) && !is_in_dead_frame((uint32)object) &&
	       object->kind == identity.kind && object->name == identity.name &&
	       is_sound(object, holder);
}

struct waitable *intact_held(pid32 pid, int32 place)
{
	const struct held_lock *held = &waiters[pid].held[place];

	return is_intact(held->lock, held->identity, pid) ? held->lock : NULL;
}

struct waitable *intact_awaited(pid32 pid)
{
	const struct waiter *own = &waiters[pid];

	if (own->object == NULL || !is_intact(own->object, own->identity, EMPTY))
		return NULL;
	for_each_waiter(waiter, own->object) {
		if (waiter == own)
			return own->object;
	}
	return NULL;
}

static bool lies_in(const struct waitable *object, uint32 start, uint32 length)
{
	return (uint32)object - start < length;
}

/* Returns whether the process held or waited for a lock in that range. */
static bool forget_for(pid32 pid, uint32 start, uint32 length)
{
	struct waiter *waiter = &waiters[pid];
	bool involved = lies_in(waiter->object, start, length);

	if (lies_in(waiter->needed, start, length))
		waiter->needed = NULL;
	if (involved)
		end_wait(waiter, LOCK_GONE);
	for (int32 place = waiter->held_count - 1; place >= 0; place--) {
		struct held_lock held = waiter->held[place];

		if (!lies_in(held.lock, start, length))
			continue;
		remove_held(pid, place);
		announce(EVENT_LOCK_RESET, (int32)held.lock, 0);
		if (held.identity.kind->lost != NULL)
			held.identity.kind->lost(pid);
		involved = true;
	}
	return involved;
}

bool forget_locks_in(uint32 start, uint32 length)
{
	bool any = false;

	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (waiters[pid].object != NULL || waiters[pid].needed != NULL ||
		    waiters[pid].held_count > 0)
			any |= forget_for(pid, start, length);
	}
	return any;
}

bool forget_lock(const struct waitable *object)
{
	return forget_locks_in((uint32)object, 1);
}

bool forget_locks_on_stack(pid32 pid)
{
	return forget_locks_in(stack_start(pid), stack_end(pid) - stack_start(pid));
}
