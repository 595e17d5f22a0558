/* Sleep and wakeup, as in Unix and xv6. A channel is any address; nothing is stored there, so there
 * is nothing to initialize or delete, and a wakeup that finds no sleeper is lost. */
#pragma once

#include <masklock.h>

/* Releases the lock and blocks in one step, then takes the lock again. The caller must hold that
 * masking lock and no other. Test the condition again afterwards. */
void sleep_on(const void *channel, masklock_t *lock);

/* The same, but returns TIMEOUT rather than OK after that many milliseconds. */
syscall timedsleep_on(const void *channel, masklock_t *lock, int32 milliseconds);

/* Wakes all that sleep on the channel, and returns how many. Handlers may call it. */
int32 wakeup(const void *channel);
