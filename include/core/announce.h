/* The core's side of the tap. */
#pragma once

#include <event.h>

extern uint32 events_wanted;

void deliver_event(enum event event, int32 subject, int32 detail) __attribute__((cold));

static inline void announce(enum event event, int32 subject, int32 detail)
{
	if (events_wanted & event)
		deliver_event(event, subject, detail);
}
