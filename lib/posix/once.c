/* pthread_once. While its function runs, the variable holds the id of the thread that runs it. */
#include "thread.h"

#define DONE (-1)

static pid32 runner_of(const void *once)
{
	return process_of_thread(*(const pthread_once_t *)once);
}

static const struct waitable_kind kind = { "once-variable", .subject_size = sizeof(pthread_once_t),
					   .holder = runner_of };

static bool is_at_rest(const void *once, const struct thread *thread)
{
	return *(const pthread_once_t *)once <= PTHREAD_ONCE_INIT;
}

static const struct thread_call entering = { ROLE_OTHER, &kind, is_at_rest },
				leaving = { ROLE_OTHER, &kind, .is_later_part = true };

static void leave_as(pthread_once_t *once, pthread_once_t state)
{
	intmask mask = begin_call(&leaving, once, NULL);

	*once = state;
	wake_all(once);
	end_call(mask);
}

/* If the function is cancelled, another thread may try. */
static void abandon(void *once)
{
	leave_as(once, PTHREAD_ONCE_INIT);
}

int pthread_once(pthread_once_t *once, void (*function)(void))
{
	intmask mask = begin_call(&entering, once, NULL);
	bool is_first;

	wait_to_pass(&entering, once, NO_DEADLINE);
	if (*once < DONE)
		undefined_use(&kind, once, "used", ", which is not initialized",
			      "Give it the value PTHREAD_ONCE_INIT.");
	is_first = *once == PTHREAD_ONCE_INIT;
	if (is_first)
		*once = (pthread_once_t)pthread_self();
	end_call(mask);
	if (is_first) {
		struct __pthread_cleanup cleanup;

		__pthread_cleanup_push(&cleanup, abandon, once);
		function();
		__pthread_cleanup_pop(false);
		leave_as(once, DONE);
	}
	return 0;
}
