#pragma once

#include <assert.h>
#include <future.h>

/* Takes every future but one, so that the next to be created always gets the same id. */
static inline void leave_one_future(void)
{
	for (int32 i = 0; i < NFUTURES - 1; i++)
		assert(future_create() != SYSERR);
}
