/* Locks that wait by spinning. All zeros is unlocked, so they need no init and no delete.
 *
 * They keep no owner: one whose holder is killed stays locked, as does a ticket or bounded lock
 * whose waiter is. On one processor a spinner burns its quantum, and one that outranks the holder
 * spins for ever. Releasing one that is not locked is a fault.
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

/* No more than NPROC tickets are out at once. Small numbers come round sooner for the checker. */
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
