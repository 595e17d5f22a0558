/* Creating, joining and detaching threads. */
#include "thread.h"
#include <console.h>
#include <debug/symbols.h>
#include <fault.h>
#include <string.h>

#define VARIABLES_ALIGNMENT 64 /* of the image, in kernel.ld */
#define PATIENCE 1000	       /* milliseconds that a creator waits for room */

/* The first values of the program's __thread variables. */
extern const char thread_image_start[], thread_image_end[];

/* For thread_pointer.S. */
__attribute__((no_sanitize_thread)) uint32 offset_of_thread_variables(void)
{
	return ((const struct thread *)scope_self())->storage->variables_offset;
}

static uint32 size_of_variables(void)
{
	return thread_image_end - thread_image_start;
}

bool is_thread_storage(const struct thread *thread, uint32 address)
{
	const struct thread_storage *storage = thread->storage;

	return storage != NULL &&
	       (address - (uint32)storage < sizeof *storage ||
		address - storage->variables_offset - (uint32)thread_image_start <
			size_of_variables());
}

void run_thread(struct scope_thread *scope)
{
	struct thread *self = (struct thread *)scope;
	uint32 size = size_of_variables();
	char room[size > 0 ? size + VARIABLES_ALIGNMENT : 1];
	char *variables = room + (-(uint32)room & (VARIABLES_ALIGNMENT - 1));
	struct thread_storage storage = { .variables_offset = variables - thread_image_start };
	intmask mask = disable_this_cpu(); /* no other thread looks yet, so this is no call */
	void *result;

	memcpy(variables, thread_image_start, size);
	self->storage = &storage;
	restore_this_cpu(mask);
	result = self->function(self->value);
	wipe_dead_frames();
	pthread_exit(result);
}

static struct thread *try_to_create(const pthread_attr_t *attributes, void *(*function)(void *),
				    void *argument)
{
	static const struct thread_call creating = { ROLE_CREATES, .is_later_part = true };
	intmask mask = begin_call(&creating, NULL, NULL);
	struct thread *thread = new_thread();

	if (thread != NULL && scope_create(&thread->scope, attributes->__scope, run_thread,
					   attributes->__stack_size + size_of_variables(),
					   function_at((uint32)function))) {
		thread->function = function;
		thread->value = argument;
		thread->is_detached = attributes->__detach_state == PTHREAD_CREATE_DETACHED;
	} else if (thread != NULL) {
		thread->state = THREAD_FREE;
		unjoined_threads--;
		thread = NULL;
	}
	end_call(mask);
	return thread;
}

/* Linux has room for thousands, so a program may not expect to wait for earlier threads to end. */
static struct thread *create_patiently(const pthread_attr_t *attributes, void *(*function)(void *),
				       void *argument)
{
	static bool has_failed;
	struct thread *thread = try_to_create(attributes, function, argument);

	if (thread != NULL || has_failed)
		return thread;
	if (CHECKING)
		__check_give_up("the program has more threads than there is room for");
	for (int32 waited = 0; thread == NULL && waited < PATIENCE; waited += 2) {
		pause_for(1);
		thread = try_to_create(attributes, function, argument);
	}
	if ((has_failed = thread == NULL))
		console_notice("turnstile: pthread_create fails: there is no room for another "
			       "thread; see docs/limits.md\n");
	return thread;
}

int pthread_create(pthread_t *id, const pthread_attr_t *given, void *(*function)(void *),
		   void *argument)
{
	static const struct thread_call starting = { ROLE_CREATES, &thread_kind };
	pthread_attr_t attributes;
	struct thread *thread;
	pthread_t new_id;
	intmask mask;

	this_thread();
	if (given != NULL)
		memcpy(&attributes, given, sizeof attributes);
	else
		pthread_attr_init(&attributes);
	if (attributes.__state != STATE_READY)
		fault("misuse", "Call pthread_attr_init first.",
		      "gave pthread_create attributes that are not initialized");
	if ((thread = create_patiently(&attributes, function, argument)) == NULL)
		return EAGAIN;
	new_id = thread->id;
	if (!CHECKING)
		store_word(id, new_id);

	mask = begin_call(&starting, thread, NULL);
	scope_start(&thread->scope);
	/* On one processor the creator goes on, as it mostly does on Linux. */
	if (cpu_count > 1)
		scope_reschedule();
	end_call(mask);
	/* Linux stores the id before the thread starts, but POSIX does not promise that. */
	if (CHECKING)
		store_word(id, new_id);
	return 0;
}

/* Why the thread can be neither joined nor detached, or NULL. */
static const char *obstacle_to_joining(const struct thread *thread)
{
	if (thread == NULL || thread->state == THREAD_FREE)
		return thread == NULL ? ": the pthread_t was never set, or is long out of date"
		       : thread->is_detached ? ", which is detached"
					     : ", which has been joined already";
	if (thread->is_detached)
		return ", which is detached";
	return thread->has_joiner ? ", which another thread is joining" : NULL;
}

static bool has_ended(const void *object, const struct thread *joiner)
{
	return ((const struct thread *)object)->state != THREAD_RUNNING;
}

static bool need_not_wait(const void *thread, const struct thread *joiner)
{
	return obstacle_to_joining(thread) != NULL || thread == joiner || has_ended(thread, joiner);
}

int pthread_join(pthread_t id, void **result)
{
	static const struct thread_call joining = { ROLE_AWAITS, &thread_kind, need_not_wait, NULL,
						    true },
					waiting = { ROLE_AWAITS, &thread_kind, has_ended, NULL,
						    true };
	intmask mask = begin_call(&joining, thread_with_id(id), NULL);
	struct thread *thread = thread_with_id(id);
	const char *obstacle =
		thread == this_thread() ? ", which is itself" : obstacle_to_joining(thread);
	void *value;
	int error;

	if (obstacle != NULL) {
		tolerated_misuse(&thread_kind, thread, "joined", obstacle,
				 "Join each thread once, unless it is detached.");
		return end_cancellable_call(mask, thread == this_thread() ? EDEADLK : EINVAL);
	}
	thread->has_joiner = true;
	error = wait_to_pass(&waiting, thread, NO_DEADLINE);
	thread->has_joiner = false;
	value = thread->value;
	if (error == 0) {
		thread->state = THREAD_FREE;
		thread->value = NULL;
		unjoined_threads--;
	}
	end_cancellable_call(mask, error);
	if (result != NULL)
		store_word(result, (uint32)value);
	return 0;
}

int pthread_detach(pthread_t id)
{
	static const struct thread_call detaching = { ROLE_OTHER, &thread_kind };
	intmask mask = begin_call(&detaching, thread_with_id(id), NULL);
	struct thread *thread = thread_with_id(id);
	const char *obstacle = obstacle_to_joining(thread);

	if (obstacle != NULL) {
		tolerated_misuse(&thread_kind, thread, "detached", obstacle,
				 "Either join a thread or detach it, and do that once.");
	} else {
		thread->is_detached = true;
		if (thread->state == THREAD_ENDED)
			thread->state = THREAD_FREE;
	}
	end_call(mask);
	return obstacle != NULL ? EINVAL : 0;
}
