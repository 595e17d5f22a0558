/* A lock for many readers or one writer. See waitable.h. If a holder is killed, its hold is
 * released. It is a fault to take the lock twice, or to release, upgrade or downgrade it without
 * holding it. */
#pragma once

#include <waitable.h>

enum rwlock_policy {
	RWLOCK_READERS_FIRST, /* a reader waits only for an active writer; writers can starve */
	RWLOCK_WRITERS_FIRST, /* a reader also waits for every waiting writer; readers can starve */
	RWLOCK_FAIR,	      /* in order of arrival, neighbouring readers together */
};

typedef struct {
	struct waitable base;
	enum rwlock_policy policy;
	int32 readers;
	pid32 writer; /* EMPTY if there is none */
} rwlock_t;

void rwlock_init(rwlock_t *lock, const char *name, enum rwlock_policy policy);
syscall rwlock_delete(rwlock_t *lock);

syscall rwlock_read(rwlock_t *lock);
syscall rwlock_write(rwlock_t *lock);
syscall rwlock_unlock(rwlock_t *lock);

/* Both return OK, or TIMEOUT. */
syscall rwlock_timedread(rwlock_t *lock, int32 milliseconds);
syscall rwlock_timedwrite(rwlock_t *lock, int32 milliseconds);

/* Turns the caller from a reader into the writer, with no other writer in between. Two readers that
 * upgrade at once would wait for each other, so the second gets SYSERR and stays a reader. */
syscall rwlock_upgrade(rwlock_t *lock);

/* Turns the caller from the writer into a reader. Never blocks. */
syscall rwlock_downgrade(rwlock_t *lock);
