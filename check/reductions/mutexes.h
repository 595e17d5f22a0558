/* A mutex that is only locked and unlocked is treated like a semaphore. */
#pragma once

#include <check/stepping/positions.h>
#include <mutex.h>

/* Called as the running process locks it, and for each access to a global. */
void learn_lock(const mutex_t *mutex);
void look_for_use_of_mutex(const struct hook *hook);
void apply_mutexes(void);

bool lock_moves_right(const mutex_t *mutex);
bool unlock_moves_left(const mutex_t *mutex);

/* Whether the process stands before a mutex_lock that would block, and is left standing there. */
bool is_held_at_lock(pid32 pid);
