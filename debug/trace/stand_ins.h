/* How the trace hears of objects that are no waitables, such as those of POSIX (see struct
 * stand_in). They announce no events. Call these with interrupts masked. */
#pragma once

#include <event.h>
#include <waitable.h>

/* The running process has taken or released the object: EVENT_LOCK_TAKEN or EVENT_LOCK_DROPPED.
 * Or it has left a semaphore with that count: EVENT_WAIT, EVENT_SIGNAL or EVENT_RESET. */
void trace_stand_in(enum event event, const struct waitable_kind *kind, const void *object,
		    int32 count);

/* The running process has joined the back of the queue of such an object. */
void trace_arrival(void);
