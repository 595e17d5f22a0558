/* POSIX gives its threads one priority, and its waiters no order. So to block and be woken is the
 * same as to arrive late, and a thread is held before a call until the call can pass.
 *
 * A call that gives an object up moves left, and one that takes it moves right, as in mutexes.c.
 * Neither holds for an object that is observed: by a trylock or the like, or by a destroy or a
 * write that comes while another thread has not been joined.
 */
#include <check/reductions/threads.h>
#include <check/stepping/current.h>

#define MOST_OBJECTS 1024
#define INDEX_SIZE 2053 /* a prime */

static struct object_use {
	uint32 address, size;
	const pthread_mutex_t *mutex; /* with which a condition is waited for */
	uint16 takers;
	enum object_trait learned, in_force;
} uses[MOST_OBJECTS];
static int32 use_count;
static struct object_use *by_address[INDEX_SIZE];

static struct object_use **place_for(const void *object)
{
	uint32 place = (uint32)object % INDEX_SIZE;

	while (by_address[place] != NULL && by_address[place]->address != (uint32)object)
		place = (place + 1) % INDEX_SIZE;
	return &by_address[place];
}

/* An object for which there is no room has every trait. */
bool has_object_trait(const void *object, enum object_trait traits)
{
	const struct object_use *use = *place_for(object);

	return use != NULL ? (use->in_force & traits) != 0 : use_count == MOST_OBJECTS;
}

static struct object_use *use_of(const void *object, uint32 size)
{
	static struct object_use spare = { .learned = ~0 };
	struct object_use **place = place_for(object);

	if (*place == NULL && use_count < MOST_OBJECTS) {
		*place = &uses[use_count++];
		**place = (struct object_use){ (uint32)object };
	}
	if (*place != NULL && (*place)->size < size) {
		(*place)->size = size;
		has_learned = true;
	}
	return *place ?: &spare;
}

static void learn_trait(struct object_use *use, enum object_trait trait)
{
	has_learned |= (use->learned & trait) != trait;
	use->learned |= trait;
}

void learn_object_trait(const void *object, enum object_trait trait)
{
	learn_trait(use_of(object, 0), trait);
}

static void observe_objects_in(uint32 start, uint32 end)
{
	for (struct object_use *use = uses; others_remain() && use < uses + use_count; use++) {
		if (use->address < end && start < use->address + use->size)
			learn_trait(use, IS_OBSERVED);
	}
}

void look_for_use_of_object(const struct hook *hook)
{
	if (hook->code >= (uint32)library_code_start)
		observe_objects_in(hook->address, hook->address + hook->size);
}

/* The mutex keeps the waits and the signals of a condition in order, if they all hold it. */
static void learn_use_of_condition(struct object_use *use, const struct call_arguments *call)
{
	if (call->kind->role == ROLE_WAITS && use->mutex == NULL) {
		use->mutex = call->other;
		has_learned = true;
	}
	if (use->mutex != NULL &&
	    (!is_readable(use->mutex) || use->mutex->__owner != call->caller->id))
		learn_trait(use, IS_OBSERVED);
}

void learn_end_of_frames(void)
{
	observe_objects_in(now.stack_limit, now.stack_top);
	if (currpid == MAIN_PID && others_remain())
		learn_behaviour(MAIN_ENDS_EARLY);
}

void learn_thread_call(const struct call_arguments *call)
{
	enum call_role role = call->kind->role;
	const struct waitable_kind *kind = call->kind->kind;
	struct object_use *use;

	if (role == ROLE_ENDS || role == ROLE_EXITS)
		learn_end_of_frames();
	if (role == ROLE_DELETES_KEY && others_remain())
		learn_behaviour(DELETES_KEYS);
	if (kind == NULL || kind == &thread_kind || (role == ROLE_RESETS && !others_remain()))
		return;
	use = use_of(call->object, kind->subject_size);
	if (role == ROLE_TAKES && (use->takers = add_user(use->takers, currpid)) == SEVERAL)
		learn_trait(use, HAS_SEVERAL_TAKERS);
	if (role == ROLE_WAITS || role == ROLE_SIGNALS)
		learn_use_of_condition(use, call);
	if (role == ROLE_OBSERVES || role == ROLE_RESETS)
		learn_trait(use, role == ROLE_RESETS ? IS_OBSERVED | IS_RESET : IS_OBSERVED);
}

void apply_thread_objects(void)
{
	for (struct object_use *use = uses; use < uses + use_count; use++)
		use->in_force = use->learned;
}

bool may_reorder_thread_calls(void)
{
	return may_reorder_calls() && options.any_priority;
}

/* Whether a pthread_cancel just before it would make a difference. */
static bool is_cancellable(const struct call_arguments *call)
{
	return program_may_cancel &&
	       (call->kind->is_cancellation_point || call->kind->role == ROLE_SIGNALS);
}

bool thread_call_moves_left(const struct call_arguments *call)
{
	if (!may_reorder_thread_calls() || is_cancellable(call))
		return false;
	switch (call->kind->role) {
	case ROLE_GIVES:
	case ROLE_SIGNALS:
		return !has_object_trait(call->object, IS_OBSERVED);
	case ROLE_WAITS:
		return !has_object_trait(call->object, IS_OBSERVED) &&
		       !has_object_trait(call->other, IS_OBSERVED);
	case ROLE_TAKES:
		return !has_object_trait(call->object, IS_OBSERVED | HAS_SEVERAL_TAKERS) &&
		       !would_block(call);
	case ROLE_AWAITS:
		return !would_block(call);
	case ROLE_RESETS:
	case ROLE_DELETES_KEY:
		return !others_remain();
	case ROLE_USES_KEY:
		return !has_behaviour(DELETES_KEYS);
	case ROLE_CREATES:
		return !has_behaviour(STARTS_CONCURRENTLY);
	default:
		return call->kind->role == ROLE_ENDS;
	}
}

bool thread_call_moves_right(const struct call_arguments *call)
{
	enum call_role role = call->kind->role;

	return may_reorder_thread_calls() && !is_cancellable(call) && !would_block(call) &&
	       (role == ROLE_AWAITS ||
		(role == ROLE_TAKES && !has_object_trait(call->object, IS_OBSERVED)));
}

bool is_held_at_thread_call(pid32 pid)
{
	const struct call_arguments *call = pending_thread_call(pid);

	return call != NULL && may_reorder_thread_calls() && would_block(call) &&
	       !has_object_trait(call->object, IS_RESET);
}
