/* A picture of a bounded buffer's first steps, one column each, for a terminal. */
#pragma once

#include <demo.h>

/* Forgets the earlier steps. */
void steps_begin(int32 slots);

/* Adds a row for the count of that semaphore. */
void steps_follow(sid32 sem);

/* Called by a producer or a consumer after its step; in and out count the items so far. */
void steps_record(int32 in, int32 out);

void steps_draw(void);
