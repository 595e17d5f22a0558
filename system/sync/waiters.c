/* The table of waiters, and taking a waiter off the queue of a lock. */
#include <fault.h>
#include <sync/waiting.h>

struct waiter waiters[NPROC];

void leave_wait_queue(struct waiter *waiter)
{
	struct waiter **link = &waiter->object->first;

	while (*link != waiter) /* NOLINT(clang-analyzer-core.NullDereference): it is queued */
		link = &(*link)->next;
	*link = waiter->next;
}

void clear_waiter(struct waiter *waiter)
{
	waiter->object = NULL;
	waiter->identity = (struct identity){ NULL };
	waiter->next = NULL;
	waiter->request = 0;
}

void end_wait(struct waiter *waiter, syscall result)
{
	clear_waiter(waiter);
	waiter->result = result;
	proctab[pid_of(waiter)].prstate = PR_SUSP; /* ready refuses PR_ON_WAITABLE */
	ready_without_switch(pid_of(waiter));
}

void release_waiter(struct waiter *waiter, syscall result)
{
	leave_wait_queue(waiter);
	end_wait(waiter, result);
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

void misuse(const struct waitable *object, const char *deed, const char *advice)
{
	fault("misuse", advice, "%s the %s \"%s\"", deed, object->kind->noun,
	      object->name ?: "(unnamed)");
}
