/* If every critical section of a lock only adds to variables, its sections give the same sums in
 * any order. If nothing else uses those variables until all the other threads have been joined, no
 * step can tell that order. So a whole section moves left, and one order is enough. */
#include <check/flow/marks.h>
#include <check/reductions/thread_sums.h>
#include <check/reductions/threads.h>
#include <check/stepping/current.h>

#define MOST_SUMS 256
#define MOST_SECTIONS 2048 /* in one step, so that an endless loop has an end */

static struct sum {
	uint32 address, size;
	const void *lock;
} sums[MOST_SUMS];
static int32 sum_count;

/* No proof rests on the other kinds of step, and they stop in every section. */
static bool is_searching(void)
{
	return (now.style == SEARCH_STEP || now.style == EAGER_STEP) && may_reorder_thread_calls();
}

static void rule_out(const void *lock)
{
	learn_object_trait(lock, GUARDS_MORE);
}

void interrupt_thread_sum(void)
{
	if (now.summing != NULL)
		rule_out(now.summing);
	now.summing = NULL;
}

static bool begins_section(const struct call_arguments *call)
{
	const struct thread_call *kind = call->kind;

	return kind->role == ROLE_TAKES && !kind->is_later_part && kind->excludes != NULL &&
	       !has_object_trait(call->object, GUARDS_MORE) && thread_call_moves_right(call) &&
	       is_readable(call->object) && kind->excludes(call->object);
}

static bool ends_section(const struct call_arguments *call)
{
	return call->kind->role == ROLE_GIVES && call->object == now.summing;
}

void note_thread_call_for_sums(const struct call_arguments *call)
{
	if (ends_section(call)) {
		now.summing = NULL;
	} else if (is_searching()) {
		interrupt_thread_sum();
		if (begins_section(call))
			now.summing = call->object;
		else if (call->kind->role == ROLE_TAKES || call->kind->role == ROLE_GIVES)
			rule_out(call->object);
	}
}

static void add_sum(const struct hook *hook)
{
	if (sum_count == MOST_SUMS) {
		interrupt_thread_sum();
		return;
	}
	sums[sum_count++] = (struct sum){ hook->address, hook->size, now.summing };
	has_learned = true;
}

bool note_thread_access_for_sums(const struct hook *hook)
{
	bool is_layers = hook->code < (uint32)library_code_start && !interrupts_are_enabled();
	bool adds = now.summing != NULL && is_part_of_addition(hook), is_known = false;

	if (!adds && !is_layers)
		interrupt_thread_sum();
	if (!is_searching() || (!adds && !others_remain()))
		return false;
	for (const struct sum *sum = sums; sum < sums + sum_count; sum++) {
		if (adds && sum->address == hook->address && sum->size == hook->size &&
		    sum->lock == now.summing)
			is_known = true;
		else if (sum->address < hook->address + hook->size &&
			 hook->address < sum->address + sum->size)
			rule_out(sum->lock);
	}
	if (adds && !is_known)
		add_sum(hook);
	return adds;
}

bool bounds_thread_sum(const struct call_arguments *call)
{
	return ends_section(call) || (begins_section(call) && now.sections++ < MOST_SECTIONS);
}
