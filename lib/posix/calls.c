/* Waiting, for every kind of object. All waiters are on one list, so an object holds no pointers,
 * and zeros are a valid first state for it. */
#include "thread.h"
#include <debug/trace/stand_ins.h>

static struct thread *first_waiter;
static bool has_woken;

intmask enter_layer(const struct thread_call *call, const void *object, const void *other,
		    const struct thread *caller)
{
	return disable();
}

void end_call(intmask mask)
{
	if (has_woken) {
		has_woken = false;
		scope_reschedule();
	}
	restore(mask);
}

/* The oldest waiter comes first. For the checker their order means nothing, so it gets just one. */
void start_waiting_for(const struct waitable_kind *kind, const void *object)
{
	struct thread *self = this_thread(), **link = &first_waiter;

	while (*link != NULL && (!CHECKING || (*link)->id < self->id))
		link = &(*link)->next_waiter;
	self->next_waiter = *link;
	*link = self;
	self->awaited = self->scope.wait.subject = object;
	self->scope.wait.base.kind = kind;
	trace_arrival();
}

static void leave_list(struct thread *thread)
{
	struct thread **link = &first_waiter;

	while (*link != thread) /* NOLINT(clang-analyzer-core.NullDereference): it is listed */
		link = &(*link)->next_waiter;
	*link = thread->next_waiter;
	thread->next_waiter = NULL;
	thread->awaited = NULL;
}

/* The checker may delay a thread for any time before it gets here, so its time is up at once. */
static int32 time_until(deadline_t deadline)
{
	deadline_t left;

	if (deadline == NO_DEADLINE)
		return FOREVER;
	left = CHECKING ? 0 : deadline - ctr1000;
	return left <= 0 ? 0 : left < FOREVER ? (int32)left : FOREVER - 1;
}

int finish_waiting(deadline_t deadline)
{
	struct thread *self = this_thread();
	int error = 0;

	while (self->awaited != NULL) {
		int32 limit = time_until(deadline);

		if (limit == 0) {
			leave_list(self);
			error = ETIMEDOUT;
		} else {
			scope_block(limit);
		}
	}
	if (self->was_interrupted)
		error = ECANCELED;
	self->was_interrupted = self->is_at_cancellation_point = false;
	self->scope.wait.subject = self->scope.wait.base.kind = NULL;
	return error;
}

int wait_to_pass(const struct thread_call *call, const void *object, deadline_t deadline)
{
	struct thread *self = this_thread();
	int error = call->is_cancellation_point && must_cancel(self) ? ECANCELED : 0;

	while (error == 0 && !call->can_pass(object, self)) {
		if (deadline == DO_NOT_WAIT || deadline == BAD_DEADLINE)
			return deadline == DO_NOT_WAIT ? EBUSY : EINVAL;
		start_waiting_for(call->kind, object);
		self->is_at_cancellation_point = call->is_cancellation_point;
		error = finish_waiting(deadline);
		/* It may have been woken just before it was cancelled, in another's place. */
		if (call->is_cancellation_point && must_cancel(self)) {
			wake_a_rival(object);
			error = ECANCELED;
		}
	}
	return error;
}

struct thread *next_waiter_for(const void *object, const struct thread *previous)
{
	struct thread *waiter = previous != NULL ? previous->next_waiter : first_waiter;

	while (waiter != NULL && waiter->awaited != object)
		waiter = waiter->next_waiter;
	return waiter;
}

void wake_thread(struct thread *thread)
{
	leave_list(thread);
	scope_wake(&thread->scope);
	has_woken = !CHECKING;
}

void wake_all(const void *object)
{
	for (struct thread *waiter = next_waiter_for(object, NULL), *next; waiter != NULL;
	     waiter = next) {
		next = next_waiter_for(object, waiter);
		wake_thread(waiter);
	}
}

void wake_a_rival(const void *object)
{
	struct thread *oldest = next_waiter_for(object, NULL);

	if (CHECKING)
		wake_all(object);
	else if (oldest != NULL)
		wake_thread(oldest);
}

int32 pick_among(int32 count)
{
	return CHECKING && count > 1 ? choose_random_waiter(count) : 0;
}
