/* Reports the uses of an object that POSIX leaves undefined. */
#include "thread.h"
#include <debug/reports.h>
#include <fault.h>
#include <inspect.h>

#define MISUSE "misuse"

void undefined_use(const struct waitable_kind *kind, const void *object, const char *deed,
		   const char *detail, const char *advice)
{
	char name[DESCRIPTION_SIZE];

	describe_subject(kind, object, name);
	fault(MISUSE, advice, "%s %s%s", deed, name, detail);
}

void tolerated_misuse(const struct waitable_kind *kind, const void *object, const char *deed,
		      const char *detail, const char *advice)
{
	static bool has_reported;
	char name[DESCRIPTION_SIZE];

	if (CHECKING)
		undefined_use(kind, object, deed, detail, advice);
	if (has_reported)
		return;
	has_reported = true;
	describe_subject(kind, object, name);
	report_damage(MISUSE, advice, "%s %s%s", deed, name, detail);
}

void refuse_object(const struct waitable_kind *kind, const void *object)
{
	if (*(const int *)object == STATE_DESTROYED)
		undefined_use(kind, object, "used", ", which has been destroyed",
			      "Join the threads that use it before you destroy it.");
	undefined_use(kind, object, "used", ", which is not initialized",
		      "Call its init function first, and do not overwrite it.");
}

void refuse_to_initialize(const struct waitable_kind *kind, const void *object)
{
	undefined_use(kind, object, "initialized", " again, while it is in use",
		      "Initialize it once, before the threads that use it start.");
}

int destroy_object(const struct waitable_kind *kind, int *state, bool is_held)
{
	if (!is_initialized(*state))
		refuse_object(kind, state);
	if (is_held || next_waiter_for(state, NULL) != NULL) {
		tolerated_misuse(kind, state, "destroyed", ", which is in use",
				 "Join the threads that use it before you destroy it.");
		return EBUSY;
	}
	*state = STATE_DESTROYED;
	return 0;
}
