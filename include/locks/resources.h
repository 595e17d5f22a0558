/* A manager of several kinds of resource, with several units of each. See waitable.h.
 * Amounts are arrays with an entry for each kind. A killed process's units go back. */
#pragma once

#include <waitable.h>

#define MAX_RESOURCE_KINDS 8
#define MAX_CLIENTS 16

enum resource_policy {
	AVOID_DEADLOCK,	 /* the banker's algorithm: a request waits until granting it is safe */
	DETECT_DEADLOCK, /* a request waits only for the units; call resources_deadlocked */
};

struct resource_client {
	pid32 pid; /* EMPTY for a free place */
	int32 maximum[MAX_RESOURCE_KINDS], held[MAX_RESOURCE_KINDS], wanted[MAX_RESOURCE_KINDS];
};

typedef struct {
	struct waitable base;
	enum resource_policy policy;
	int32 kinds;
	int32 total[MAX_RESOURCE_KINDS], available[MAX_RESOURCE_KINDS];
	struct resource_client clients[MAX_CLIENTS];
} resources_t;

syscall resources_init(resources_t *manager, const char *name, enum resource_policy policy,
		       int32 kinds, const int32 total[]);
syscall resources_delete(resources_t *manager);

/* Declares the most that the caller will ever hold. Without this call, the maximum is the total.
 * Returns SYSERR if the maximum exceeds the total, if the caller holds units, or if there are too
 * many clients. */
syscall resources_declare(resources_t *manager, const int32 maximum[]);

/* Both return SYSERR for amounts that are negative, beyond the maximum, or not held. */
syscall resources_request(resources_t *manager, const int32 amounts[]);
syscall resources_release(resources_t *manager, const int32 amounts[]);

/* Returns OK, SYSERR or the reason for not granting it in that time, which may be 0. */
#define REQUEST_UNAVAILABLE TIMEOUT
#define REQUEST_UNSAFE (-4)
syscall resources_timedrequest(resources_t *manager, const int32 amounts[], int32 milliseconds);

/* Lists an order in which the clients could finish if each asked for its maximum, and returns its
 * length. The state is safe if that includes every client. */
int32 resources_safe_sequence(resources_t *manager, pid32 sequence[MAX_CLIENTS]);

/* Lists the processes that graph reduction cannot remove, and returns how many. */
int32 resources_deadlocked(resources_t *manager, pid32 stuck[MAX_CLIENTS]);

/* Kills the deadlocked process with the lowest priority that holds units. Among equals it kills the
 * one with the fewest units. Returns its pid, or EMPTY if there is no deadlock. */
pid32 resources_recover(resources_t *manager);
