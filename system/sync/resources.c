/* The resource manager. The banker's safety test and deadlock detection are the same algorithm:
 * find a client that can finish, take back its units, and repeat until there is no such client. */
#include <resources.h>
#include <string.h>
#include <sync/waiting.h>

#define for_each_client(client, manager) \
	for (struct resource_client *client = (manager)->clients; \
	     client < (manager)->clients + MAX_CLIENTS; client++) \
		if (client->pid != EMPTY)

enum demand {
	UP_TO_MAXIMUM,
	PRESENT_REQUEST
};

struct reduction {
	pid32 finished[MAX_CLIENTS], stuck[MAX_CLIENTS];
	int32 finished_count, stuck_count;
};

static bool can_finish(const resources_t *manager, const struct resource_client *client,
		       const int32 spare[], enum demand demand)
{
	for (int32 k = 0; k < manager->kinds; k++) {
		if ((demand == UP_TO_MAXIMUM ? client->maximum[k] - client->held[k]
					     : client->wanted[k]) > spare[k])
			return false;
	}
	return true;
}

static struct reduction reduce(resources_t *manager, enum demand demand)
{
	struct reduction result = { 0 };
	int32 spare[MAX_RESOURCE_KINDS], before;
	bool done[MAX_CLIENTS] = { false };

	memcpy(spare, manager->available, sizeof spare);
	do {
		before = result.finished_count;
		result.stuck_count = 0;
		for_each_client(client, manager) {
			if (done[client - manager->clients])
				continue;
			if (!can_finish(manager, client, spare, demand)) {
				result.stuck[result.stuck_count++] = client->pid;
				continue;
			}
			for (int32 k = 0; k < manager->kinds; k++)
				spare[k] += client->held[k];
			done[client - manager->clients] = true;
			result.finished[result.finished_count++] = client->pid;
		}
	} while (result.finished_count > before);
	return result;
}

static void transfer(resources_t *manager, struct resource_client *client, const int32 amounts[],
		     int32 direction)
{
	for (int32 k = 0; k < manager->kinds; k++) {
		client->held[k] += direction * amounts[k];
		manager->available[k] -= direction * amounts[k];
	}
}

/* Grants what the client wants and returns OK, or says why not. */
static syscall try_to_grant(resources_t *manager, struct resource_client *client)
{
	if (!can_finish(manager, client, manager->available, PRESENT_REQUEST))
		return REQUEST_UNAVAILABLE;
	transfer(manager, client, client->wanted, +1);
	if (manager->policy == AVOID_DEADLOCK && reduce(manager, UP_TO_MAXIMUM).stuck_count > 0) {
		transfer(manager, client, client->wanted, -1);
		return REQUEST_UNSAFE;
	}
	memset(client->wanted, 0, sizeof client->wanted);
	return OK;
}

static struct resource_client *client_of(resources_t *manager, pid32 pid)
{
	for (int32 i = 0; i < MAX_CLIENTS; i++) {
		if (manager->clients[i].pid == pid)
			return &manager->clients[i];
	}
	return NULL;
}

static bool serve_waiters(resources_t *manager)
{
	bool any = false;

	for (struct waiter *waiter = manager->base.first, *next; waiter != NULL; waiter = next) {
		next = waiter->next;
		if (try_to_grant(manager, client_of(manager, pid_of(waiter))) == OK) {
			release_waiter(waiter, OK);
			any = true;
		}
	}
	return any;
}

static void abandon(struct waitable *object, pid32 pid)
{
	resources_t *manager = (resources_t *)object;
	struct resource_client *client = client_of(manager, pid);

	for (int32 k = 0; k < manager->kinds; k++)
		manager->available[k] += client->held[k];
	*client = (struct resource_client){ .pid = EMPTY };
	note_dropped(object, pid);
	serve_waiters(manager);
}

/* A request ends when its time is up, although its process may not run until much later. */
static void withdraw_ended_requests(struct waitable *object)
{
	for_each_client(client, (resources_t *)object) {
		if (waiters[client->pid].object != object)
			memset(client->wanted, 0, sizeof client->wanted);
	}
}

static bool agrees(const struct waitable *object, pid32 holder)
{
	resources_t *manager = (resources_t *)object;

	for_each_client(client, manager) {
		if (!holds(client->pid, object))
			return false;
	}
	for_each_waiter(waiter, object) {
		if (client_of(manager, pid_of(waiter)) == NULL)
			return false;
	}
	return manager->kinds >= 1 && manager->kinds <= MAX_RESOURCE_KINDS &&
	       (holder == EMPTY || client_of(manager, holder) != NULL);
}

static const struct waitable_kind kind = { "resource manager", withdraw_ended_requests, abandon,
					   .shared = true, .agrees = agrees };

/* Returns the caller's entry, which is made on first use. Returns NULL if there is no room, or if
 * the manager has been deleted. */
static struct resource_client *own_entry(resources_t *manager)
{
	struct resource_client *client;

	if (!is_usable(&manager->base, &kind))
		return NULL;
	client = client_of(manager, currpid);
	if (client == NULL && (client = client_of(manager, EMPTY)) != NULL) {
		note_wanted(&manager->base, 0);
		client->pid = currpid;
		memcpy(client->maximum, manager->total, sizeof client->maximum);
		note_taken(&manager->base, currpid);
	}
	return client;
}

/* Whether each amount is between 0 and limit minus used. used may be NULL. */
static bool within(const resources_t *manager, const int32 amounts[], const int32 limit[],
		   const int32 used[])
{
	for (int32 k = 0; k < manager->kinds; k++) {
		if (amounts[k] < 0 || amounts[k] > limit[k] - (used != NULL ? used[k] : 0))
			return false;
	}
	return true;
}

static int32 units_held(const resources_t *manager, const struct resource_client *client)
{
	int32 units = 0;

	for (int32 k = 0; k < manager->kinds; k++)
		units += client->held[k];
	return units;
}

syscall resources_declare(resources_t *manager, const int32 maximum[])
{
	intmask mask = disable();
	struct resource_client *client = own_entry(manager);
	bool valid = client != NULL && units_held(manager, client) == 0 &&
		     within(manager, maximum, manager->total, NULL);

	if (valid)
		memcpy(client->maximum, maximum, manager->kinds * sizeof maximum[0]);
	restore(mask);
	return valid ? OK : SYSERR;
}

/* Returns OK, SYSERR, or the refusal if the time runs out. */
static syscall await_grant(resources_t *manager, syscall refusal, int32 milliseconds)
{
	syscall result;

	if (milliseconds == 0) {
		withdraw_ended_requests(&manager->base);
		return refusal;
	}
	result = wait_needing(&manager->base, &manager->base, 0, milliseconds);
	if (result == TIMEOUT)
		return refusal;
	return result == OK ? OK : SYSERR;
}

syscall resources_timedrequest(resources_t *manager, const int32 amounts[], int32 milliseconds)
{
	intmask mask = disable();
	struct resource_client *client = own_entry(manager);
	syscall result = SYSERR;

	if (client != NULL && milliseconds >= 0 &&
	    within(manager, amounts, client->maximum, client->held)) {
		memcpy(client->wanted, amounts, manager->kinds * sizeof amounts[0]);
		result = try_to_grant(manager, client);
		if (result != OK)
			result = await_grant(manager, result, milliseconds);
	}
	restore(mask);
	return result;
}

syscall resources_request(resources_t *manager, const int32 amounts[])
{
	return resources_timedrequest(manager, amounts, FOREVER);
}

syscall resources_release(resources_t *manager, const int32 amounts[])
{
	intmask mask = disable();
	struct resource_client *client = own_entry(manager);
	bool valid = client != NULL && within(manager, amounts, client->held, NULL);

	if (valid) {
		transfer(manager, client, amounts, -1);
		if (serve_waiters(manager))
			resched();
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

static int32 list_reduced(resources_t *manager, enum demand demand, pid32 list[MAX_CLIENTS])
{
	intmask mask = disable();
	struct reduction result = { 0 };

	if (is_usable(&manager->base, &kind))
		result = reduce(manager, demand);
	restore(mask);
	memcpy(list, demand == UP_TO_MAXIMUM ? result.finished : result.stuck, sizeof result.stuck);
	return demand == UP_TO_MAXIMUM ? result.finished_count : result.stuck_count;
}

int32 resources_safe_sequence(resources_t *manager, pid32 sequence[MAX_CLIENTS])
{
	return list_reduced(manager, UP_TO_MAXIMUM, sequence);
}

int32 resources_deadlocked(resources_t *manager, pid32 stuck[MAX_CLIENTS])
{
	return list_reduced(manager, PRESENT_REQUEST, stuck);
}

pid32 resources_recover(resources_t *manager)
{
	intmask mask = disable();
	pid32 stuck[MAX_CLIENTS], victim = EMPTY;
	uint64 least = ~0ULL;

	for (int32 i = resources_deadlocked(manager, stuck); i-- > 0;) {
		uint32 units = units_held(manager, client_of(manager, stuck[i]));
		uint64 worth = (uint64)proctab[stuck[i]].prprio << 32 | units;

		if (units > 0 && worth < least) {
			least = worth;
			victim = stuck[i];
		}
	}
	kill(victim);
	restore(mask);
	return victim;
}

syscall resources_init(resources_t *manager, const char *name, enum resource_policy policy,
		       int32 kinds, const int32 total[])
{
	if (kinds < 1 || kinds > MAX_RESOURCE_KINDS || (uint32)policy > DETECT_DEADLOCK)
		return SYSERR;
	for (int32 k = 0; k < kinds; k++) {
		if (total[k] < 0)
			return SYSERR;
	}
	waitable_init(&manager->base, &kind, name);
	manager->policy = policy;
	manager->kinds = kinds;
	for (int32 k = 0; k < MAX_RESOURCE_KINDS; k++)
		manager->total[k] = manager->available[k] = k < kinds ? total[k] : 0;
	for (int32 i = 0; i < MAX_CLIENTS; i++)
		manager->clients[i] = (struct resource_client){ .pid = EMPTY };
	return OK;
}

syscall resources_delete(resources_t *manager)
{
	return waitable_delete(&manager->base, &kind);
}
