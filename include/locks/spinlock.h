/* Locks that wait by spinning. A lock that is all zeros is unlocked, so there is no init or delete.
 *
 * They do not record an owner. A lock stays locked if its holder is killed. A ticket lock or a
 * bounded lock also stays locked if a waiter is killed. On one processor a spinning process wastes
 * its quantum, and it spins for ever if its priority is above the holder's. It is a fault to
 * release a lock that is not locked.
 */
#pragma once

#include <kernel.h>
#include <stdbool.h>

typedef struct {
	volatile int32 locked;
} spinlock_t;

void spin_lock(spinlock_t *lock);	  /* on xchg */
void spin_lock_cmpxchg(spinlock_t *lock); /* the same lock, on lock cmpxchg */
bool spin_trylock(spinlock_t *lock);
void spin_unlock(spinlock_t *lock);

/* At most NPROC tickets are in use at once. A small type wraps round sooner, which gives the
 * checker fewer states. */
#if NPROC < 256
typedef uint8 ticket_t;
#else
typedef uint16 ticket_t;
#endif

/* First come, first served. */
typedef struct {
	volatile ticket_t next, serving;
} ticketlock_t;

void ticket_lock(ticketlock_t *lock);
void ticket_unlock(ticketlock_t *lock);

/* Test-and-set with bounded waiting: the holder passes it to the next waiter in order of pid. */
typedef struct {
	volatile int32 locked;
	volatile bool waiting[NPROC];
} boundedlock_t;

void bounded_lock(boundedlock_t *lock);
void bounded_unlock(boundedlock_t *lock);
