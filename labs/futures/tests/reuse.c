/* main deletes a future that has a worker and a getter, and creates another with the same id. The
 * old worker must not set the new future, and the getter must not get its value. */
#include "reusing.h"
#include <xinu.h>

enum {
	OLD = 10,
	NEW
};

static fid32 future;
static volatile bool8 is_deleted;

static int32 identity(int32 value)
{
	return value;
}

static void getter(void)
{
	intmask mask = disable();
	int32 value;

	if (!is_deleted && future_get(future, &value) == OK)
		assert(value == OLD);
	restore(mask);
}

process main(void)
{
	intmask mask = disable();
	int32 value;

	leave_one_future();
	future = future_run(identity, OLD);
	resume(create(getter, 4096, 20, "getter", 0));
	restore(mask);

	is_deleted = TRUE;
	assert(future_delete(future) == OK);
	assert(future_create() == future);
	assert(future_set(future, NEW) == OK);
	assert(future_get(future, &value) == OK && value == NEW);
	return OK;
}
