/* The core's side of the tap. */
#pragma once

#include <event.h>

extern uint32 events_wanted;

/* Such a function saves every register itself, so that the usual path need save none for it. */
#define RARELY_CALLED __attribute__((cold, no_caller_saved_registers))

void deliver_event(enum event event, int32 subject, int32 detail) RARELY_CALLED;

static inline void announce(enum event event, int32 subject, int32 detail)
{
	if (events_wanted & event)
		deliver_event(event, subject, detail);
}
