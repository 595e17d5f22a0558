/* The core's side of the tap. */
#pragma once

#include <core/calling.h>
#include <event.h>

extern uint32 events_wanted;

extern struct announcement {
	enum event event;
	int32 subject, detail;
} announcement;

KEEPS_REGISTERS void deliver_announcement(void);

static inline void announce(enum event event, int32 subject, int32 detail)
{
	if (events_wanted & event) {
		announcement = (struct announcement){ event, subject, detail };
		CALL_KEEPING_REGISTERS(deliver_announcement);
	}
}
