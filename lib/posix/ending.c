/* The end of a thread: pthread_exit, cleanup handlers and cancellation. */
#include "thread.h"
#include <console.h>

bool program_may_cancel = true;

static const struct thread_call cancelling = { ROLE_OTHER };

void __pthread_cleanup_push(struct __pthread_cleanup *cleanup, void (*function)(void *),
			    void *argument)
{
	struct thread_storage *storage = this_thread()->storage;

	*cleanup = (struct __pthread_cleanup){ function, argument, storage->cleanup };
	storage->cleanup = cleanup;
}

void __pthread_cleanup_pop(int runs)
{
	struct thread_storage *storage = this_thread()->storage;
	const struct __pthread_cleanup *cleanup = storage->cleanup;

	storage->cleanup = cleanup->__outer;
	if (runs)
		cleanup->__function(cleanup->__argument);
}

static void set_cancel_state(struct thread *self, bool ignores)
{
	intmask mask = begin_call(&cancelling, NULL, NULL);

	self->ignores_cancel = ignores;
	end_call(mask);
}

void pthread_exit(void *result)
{
	static const struct thread_call ending = { ROLE_ENDS };
	struct thread *self = this_thread();
	intmask mask;

	if (program_may_cancel && (self->storage->cleanup != NULL || self->specific != NULL))
		set_cancel_state(self, true);
	while (self->storage->cleanup != NULL)
		__pthread_cleanup_pop(true);
	run_destructors();

	mask = begin_call(&ending, NULL, NULL);
	self->value = result;
	self->storage = NULL;
	self->state = self->is_detached ? THREAD_FREE : THREAD_ENDED;
	wake_all(self);
	scope_end(mask);
}

int end_cancellable_call(intmask mask, int error)
{
	end_call(mask);
	if (error == ECANCELED)
		pthread_exit(PTHREAD_CANCELED);
	return error;
}

void pthread_testcancel(void)
{
	if (program_may_cancel) {
		intmask mask = begin_call(&cancelling, NULL, NULL);

		end_cancellable_call(mask, must_cancel(this_thread()) ? ECANCELED : 0);
	}
}

void optional_cancellation_point(void)
{
	if (program_may_cancel) {
		static const struct thread_call call = { ROLE_OTHER, .is_later_part = true };
		intmask mask = begin_call(&call, NULL, NULL);
		bool acts = must_cancel(this_thread()) && pick_among(2) == 0;

		end_cancellable_call(mask, acts ? ECANCELED : 0);
	}
}

int pthread_cancel(pthread_t id)
{
	static const struct thread_call requesting = { ROLE_OTHER, &thread_kind };
	intmask mask = begin_call(&requesting, thread_with_id(id), NULL);
	struct thread *thread = thread_with_id(id);
	bool exists = thread != NULL && thread->state != THREAD_FREE;

	if (exists)
		thread->is_cancelled = true;
	else
		tolerated_misuse(&thread_kind, thread, "cancelled", GONE_THREAD, GONE_ADVICE);
	if (exists && must_cancel(thread) && thread->awaited != NULL &&
	    thread->is_at_cancellation_point) {
		thread->was_interrupted = true;
		wake_thread(thread);
	}
	end_call(mask);
	return exists ? 0 : ESRCH;
}

int pthread_setcancelstate(int state, int *former)
{
	struct thread *self = this_thread();

	if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE)
		return EINVAL;
	if (former != NULL)
		store_word(former,
			   self->ignores_cancel ? PTHREAD_CANCEL_DISABLE : PTHREAD_CANCEL_ENABLE);
	set_cancel_state(self, state == PTHREAD_CANCEL_DISABLE);
	return 0;
}

int pthread_setcanceltype(int type, int *former)
{
	static bool has_warned;

	if (former != NULL)
		store_word(former, PTHREAD_CANCEL_DEFERRED);
	if (type != PTHREAD_CANCEL_ASYNCHRONOUS)
		return type == PTHREAD_CANCEL_DEFERRED ? 0 : EINVAL;
	if (CHECKING)
		__check_give_up(
			"the program asks for asynchronous cancellation, which is not here");
	if (!has_warned)
		console_notice(
			"turnstile: there is no asynchronous cancellation; it stays deferred\n");
	has_warned = true;
	return ENOTSUP;
}
