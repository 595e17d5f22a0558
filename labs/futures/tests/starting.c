/* While main is in future_run, a rival deletes the future and creates another with the same id.
 * main's worker must not set the rival's future. */
#include "reusing.h"
#include <xinu.h>

static fid32 future;
static bool8 is_replaced;

static int32 identity(int32 value)
{
	return value;
}

static void rival(void)
{
	intmask mask = disable();

	is_replaced = future_delete(future) == OK && future_create() == future;
	restore(mask);
}

process main(void)
{
	intmask mask = disable();

	leave_one_future();
	future = future_create();
	future_delete(future);
	resume(create(rival, 4096, 20, "rival", 0));
	restore(mask);

	future_run(identity, 10);

	/* At a lower priority, main runs again only when the others have ended. */
	chprio(getpid(), 10);
	mask = disable();
	if (is_replaced)
		assert(future_set(future, 11) == OK && "a worker never sets a later future");
	restore(mask);
	return OK;
}
