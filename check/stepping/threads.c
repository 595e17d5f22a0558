/* Reads the calls of the POSIX layer, and supplies what the layer asks of the checker. */
#include <check/stepping/current.h>
#include <check/stepping/threads.h>
#include <posix/semaphore.h>
#include <stddef.h>

const struct call_arguments *thread_call_at(const struct hook *hook, uint32 frame_pointer)
{
	return hook->kind == HOOK_CALL && traits_of_call(hook->code) & IS_THREAD_CALL
		       ? (const struct call_arguments *)(frame_pointer + 2 * sizeof(uint32))
		       : NULL;
}

/* A call with a bad pointer goes ahead, and faults. */
static bool can_be_asked(const struct call_arguments *call)
{
	const struct waitable_kind *kind = call->kind->kind;

	return kind == NULL ||
	       ((uint32)call->object >= (uint32)image_start && is_readable(call->object) &&
		is_readable((const char *)call->object + kind->subject_size - 1));
}

bool would_block(const struct call_arguments *call)
{
	if (call->kind->is_cancellation_point && must_cancel(call->caller))
		return false;
	return call->kind->can_pass != NULL && can_be_asked(call) &&
	       !call->kind->can_pass(call->object, call->caller);
}

bool is_at_spurious_choice(pid32 pid)
{
	const struct hook *hook = pending_hook(pid);

	return hook != NULL && hook->kind == HOOK_CHOICE &&
	       traits_of_call(hook->code) & IS_SPURIOUS;
}

struct thread *thread_of_process(pid32 pid)
{
	struct thread *thread = next_thread(NULL);

	while (thread != NULL && thread->scope.pid != pid)
		thread = next_thread(thread);
	return thread;
}

void force_wake(struct thread *thread)
{
	const struct waitable_kind *kind = thread->scope.wait.base.kind;
	void *object = (void *)thread->awaited;

	will_write(object, kind->subject_size);
	if (kind == &mutex_kind)
		((pthread_mutex_t *)object)->__owner = 0;
	else if (kind == &semaphore_kind)
		((sem_t *)object)->__value++;
	wake_thread(thread);
}

bool __check_spurious_wake(void)
{
	bool wakes = checker_choice(2) == 1;

	step.woke_spuriously |= wakes;
	if (wakes && narrator != NULL)
		narrator->spurious_wake();
	return wakes;
}

/* The other threads are not killed, since that takes long. They just have no more moves. */
void __check_exit(void)
{
	hooks_are_on = false;
	will_write(&positions, offsetof(struct positions, of));
	positions.has_exited = true;
	step.killed = step.killed_waiter = true;
	proctab[currpid].prstate = PR_SUSP;
	resched();
	__builtin_unreachable();
}

void __check_give_up(const char *reason)
{
	hooks_are_on = false;
	abandon_search(reason);
}
