/* A spin lock that masks interrupts, so that a handler may take it too. See waitable.h.
 *
 * These locks nest, and may be released in any order. Interrupts stay masked, and rescheduling
 * stays deferred, until the last one is released. It is a fault to block while holding one, or to
 * take one twice. The lock is released if its owner is killed.
 */
#pragma once

#include <waitable.h>

typedef struct {
	struct waitable base;
	volatile int32 locked;
	pid32 owner;
	void *taken_at; /* the return address of the call that took it */
} masklock_t;

void masklock_init(masklock_t *lock, const char *name);
void masklock_acquire(masklock_t *lock);
void masklock_release(masklock_t *lock);
bool masklock_is_held(const masklock_t *lock); /* by the caller */
