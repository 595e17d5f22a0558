/* For code that must release a lock and block in one step. Interrupts must be masked. */
#pragma once

#include <masklock.h>
#include <mutex.h>

/* It is a fault if the caller does not hold the mutex. Returns false if the mutex has been deleted.
 */
bool mutex_require_held(const mutex_t *mutex);

/* Both release without rescheduling, and return what the matching retake needs. */
int32 mutex_let_go(mutex_t *mutex);
syscall mutex_retake(mutex_t *mutex, int32 depth);

intmask masklock_let_go(masklock_t *lock);
void masklock_retake(masklock_t *lock, intmask outer_mask);
