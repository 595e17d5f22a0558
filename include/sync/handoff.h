/* For tools that must let go of a lock and block in one step. Interrupts must be masked. */
#pragma once

#include <masklock.h>
#include <mutex.h>

/* A fault unless the caller holds it. False if it has been deleted. */
bool mutex_require_held(const mutex_t *mutex);

/* Both release without rescheduling, and return what the matching retake needs. */
int32 mutex_let_go(mutex_t *mutex);
syscall mutex_retake(mutex_t *mutex, int32 depth);

intmask masklock_let_go(masklock_t *lock);
void masklock_retake(masklock_t *lock, intmask outer_mask);
