/* The lock-order validator.
 *
 * When a process waits for B while it holds A, the edge A -> B is added to a graph. A cycle in the
 * graph means that the same code could deadlock under another schedule.
 *
 * A semaphore counts as a lock once the process that took it has signalled it. It stops counting
 * for good if another process signals it, or if it ever holds more than one unit.
 */
#include <console.h>
#include <debug/backtrace.h>
#include <fault.h>
#include <inspect.h>
#include <lockorder.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sync/waiting.h>

#define MAX_LOCKS (NSEM + 256) /* the first NSEM are the semaphores */
#define MAX_EDGES 1024
#define MAX_DEPTH 16

static struct lock {
	const struct waitable *object;
	const char *noun;
	enum {
		UNPROVEN,
		LOCK,
		SIGNAL
	} use;
	int32 rank;
	struct edge *reached_by;     /* during a search */
	char name[DESCRIPTION_SIZE]; /* a copy, because a lock on a stack can disappear unnoticed */
} locks[MAX_LOCKS];

struct hold {
	struct lock *lock, *under; /* under is the lock that was taken just before this one */
	uint32 site;
};

static struct edge {
	struct hold from, to;
	pid32 pid;
	char process[PNMLEN];
	bool reported;
} edges[MAX_EDGES];

static struct {
	struct hold held[MAX_DEPTH];
	int32 count;
	uint32 waiting_at;
} hands[NPROC];

static int32 edge_count, warnings;
static bool is_on, said_full;

static void note_full(void)
{
	if (!said_full)
		kprintf("lock order: too many locks to follow; some cycles may go unnoticed\n");
	said_full = true;
}

static bool is_semaphore(const struct lock *lock)
{
	return lock < locks + NSEM;
}

static struct lock *lock_for(const struct waitable *object)
{
	struct lock *spare = NULL;

	for (struct lock *lock = locks + NSEM; lock < locks + MAX_LOCKS; lock++) {
		if (lock->object == object)
			return lock;
		if (lock->object == NULL && spare == NULL)
			spare = lock;
	}
	if (spare == NULL) {
		note_full();
		return NULL;
	}
	*spare = (struct lock){ object, object->kind->noun, LOCK };
	strlcpy(spare->name, object->name ?: "(unnamed)", sizeof spare->name);
	return spare;
}

static const char *name_of(const struct lock *lock, char name[DESCRIPTION_SIZE])
{
	if (is_semaphore(lock))
		describe_semaphore(lock - locks, name);
	else
		snprintf(name, DESCRIPTION_SIZE, "%s \"%s\"", lock->noun, lock->name);
	return name;
}

static void print_edge(struct edge *edge)
{
	char name[DESCRIPTION_SIZE];

	kprintf("    process %d \"%s\" took %s at ", edge->pid, edge->process,
		name_of(edge->from.lock, name));
	print_site(edge->from.site);
	kprintf(",\n        then %s at ", name_of(edge->to.lock, name));
	print_site(edge->to.site);
	kprintf("\n");
	edge->reported = true;
}

/* Marks every lock that can be reached from the far end of an edge. */
static void search_from(struct edge *first)
{
	for (int32 i = 0; i < MAX_LOCKS; i++)
		locks[i].reached_by = NULL;
	first->to.lock->reached_by = first;
	for (bool grew = true; grew;) {
		grew = false;
		for (struct edge *edge = edges; edge < edges + edge_count; edge++) {
			if (edge->from.lock->reached_by != NULL && edge->from.lock->use == LOCK &&
			    edge->to.lock->reached_by == NULL) {
				edge->to.lock->reached_by = edge;
				grew = true;
			}
		}
	}
}

static void look_for_cycle(struct edge *closing)
{
	if (closing->reported || closing->from.lock->use != LOCK)
		return;
	search_from(closing);
	if (closing->from.lock->reached_by == NULL)
		return;
	warnings++;
	console_fresh_line();
	kprintf("lock order: a cycle in the order of taking, so another run could deadlock\n");
	for (struct edge *edge = closing->from.lock->reached_by; edge != closing;
	     edge = edge->from.lock->reached_by)
		print_edge(edge);
	print_edge(closing);
	kprintf("Have every process take them in the same order.\n");
}

static void add_edge(const struct hold *from, const struct hold *to)
{
	struct edge *edge = edges;

	while (edge < edges + edge_count &&
	       (edge->from.lock != from->lock || edge->to.lock != to->lock))
		edge++;
	if (edge == edges + MAX_EDGES) {
		note_full();
	} else if (edge == edges + edge_count) {
		*edge = (struct edge){ *from, *to, currpid };
		strcpy(edge->process, proctab[currpid].prname);
		edge_count++;
		look_for_cycle(edge);
	}
}

static void enforce_rank(const struct hold *held, const struct lock *wanted)
{
	char first[DESCRIPTION_SIZE], second[DESCRIPTION_SIZE];

	if (wanted->rank == 0 || wanted->rank > held->lock->rank)
		return;
	fault_also_at((char *)held->site + 1);
	fault("lock rank violated", "Take locks in rising order of rank.",
	      "wants %s of rank %d, but holds %s of rank %d from", name_of(wanted, first),
	      wanted->rank, name_of(held->lock, second), held->lock->rank);
}

/* A semaphore's entry is made before the wait, which may since have timed out. */
static bool is_really_held(const struct lock *lock)
{
	return lock->use != SIGNAL &&
	       (!is_semaphore(lock) || last_taker[lock - locks] == proctab[currpid].serial);
}

static void want(struct lock *lock)
{
	struct hold wanted = { lock, .site = hands[currpid].waiting_at };

	for (int32 i = 0; i < hands[currpid].count; i++) {
		const struct hold *held = &hands[currpid].held[i];

		if (held->lock == lock || !is_really_held(held->lock))
			continue;
		enforce_rank(held, lock);
		/* In the readers-writers solution, the first reader takes a semaphore for all the
		 * readers, while it holds a mutex. */
		if (!is_semaphore(held->lock) || held->under != lock)
			add_edge(held, &wanted);
	}
}

static void drop(const struct lock *lock, pid32 pid)
{
	int32 kept = 0;

	for (int32 i = 0; i < hands[pid].count; i++) {
		if (hands[pid].held[i].lock != lock && hands[pid].held[i].lock->use != SIGNAL)
			hands[pid].held[kept++] = hands[pid].held[i];
	}
	hands[pid].count = kept;
}

static void take(struct lock *lock, pid32 pid)
{
	int32 count;

	drop(lock, pid);
	count = hands[pid].count;
	if (count == MAX_DEPTH)
		note_full();
	else
		hands[pid].held[hands[pid].count++] =
			(struct hold){ lock, count > 0 ? hands[pid].held[count - 1].lock : NULL,
				       pid == currpid ? calling_site() : hands[pid].waiting_at };
}

static void forget(struct lock *lock)
{
	int32 kept = 0;

	for (int32 i = 0; i < edge_count; i++) {
		if (edges[i].from.lock != lock && edges[i].to.lock != lock)
			edges[kept++] = edges[i];
	}
	edge_count = kept;
	for (pid32 pid = 0; pid < NPROC; pid++)
		drop(lock, pid);
	*lock = (struct lock){ NULL };
}

static void notice_signal(sid32 sem, int32 units)
{
	struct lock *lock = &locks[sem];
	bool newly_proven = lock->use == UNPROVEN;

	if (last_taker[sem] != proctab[currpid].serial || semtab[sem].scount > 0 || units > 1)
		lock->use = SIGNAL;
	if (lock->use == SIGNAL)
		return;
	lock->use = LOCK;
	drop(lock, currpid);
	for (int32 i = edge_count; newly_proven && i-- > 0;) {
		if (edges[i].from.lock == lock)
			look_for_cycle(&edges[i]);
	}
}

static void notice_wait(sid32 sem, bool only_tries)
{
	struct lock *lock = &locks[sem];

	if (semtab[sem].scount > 1)
		lock->use = SIGNAL;
	if (lock->use == SIGNAL)
		return;
	hands[currpid].waiting_at = calling_site();
	if (!only_tries && waiters[currpid].time_left == 0)
		want(lock);
	take(lock, currpid);
}

static void hear_lock(enum event event, const struct waitable *object, pid32 pid)
{
	struct lock *lock = object->kind->shared ? NULL : lock_for(object);

	if (lock == NULL)
		return;
	if (event == EVENT_LOCK_WANTED) {
		hands[currpid].waiting_at = calling_site();
		want(lock);
	} else if (event == EVENT_LOCK_TAKEN) {
		take(lock, pid);
	} else {
		drop(lock, pid);
	}
}

/* The object may be lost, so only its address is used. */
static void notice_reset(const struct waitable *object)
{
	for (struct lock *lock = locks + NSEM; lock < locks + MAX_LOCKS; lock++) {
		if (lock->object == object)
			forget(lock);
	}
}

static void hear(enum event event, int32 subject, int32 detail)
{
	if (event == EVENT_WAIT)
		notice_wait(subject, detail);
	else if (event == EVENT_SIGNAL)
		notice_signal(subject, detail);
	else if (event == EVENT_EXIT)
		hands[subject].count = 0;
	else if (event == EVENT_LOCK_RESET)
		notice_reset((const struct waitable *)subject);
	else if (event != EVENT_RESET)
		hear_lock(event, (const struct waitable *)subject, detail);
	else if (semtab[subject].sstate == S_FREE)
		forget(&locks[subject]);
}

/* A lock's rank must be forgotten when the lock is deleted, even while the validator is off. */
static struct listener ending_listener = { .events = EVENT_RESET | EVENT_LOCK_RESET, .hear = hear };
static struct listener listener = { .events = EVENT_WAIT | EVENT_SIGNAL | EVENT_EXIT |
					      EVENT_LOCK_WANTED | EVENT_LOCK_TAKEN |
					      EVENT_LOCK_DROPPED,
				    .hear = hear };

void lockorder_switch(bool on)
{
	intmask mask = disable();

	is_on = on;
	edge_count = warnings = 0;
	said_full = false;
	memset(hands, 0, sizeof hands);
	listener_add(&ending_listener);
	(on ? listener_add : listener_remove)(&listener);
	restore(mask);
}

bool lockorder_is_on(void)
{
	return is_on;
}

int32 lockorder_warnings(void)
{
	return warnings;
}

static syscall set_rank(struct lock *lock, int32 rank)
{
	if (lock == NULL || rank < 1)
		return SYSERR;
	lock->rank = rank;
	listener_add(&ending_listener);
	return OK;
}

syscall lock_rank(const void *lock, int32 rank)
{
	intmask mask = disable();
	const struct waitable *object = lock;
	syscall result = set_rank(object->kind != NULL ? lock_for(object) : NULL, rank);

	restore(mask);
	return result;
}

syscall semrank(sid32 sem, int32 rank)
{
	return set_rank(semaphore_in_use(sem) != NULL ? &locks[sem] : NULL, rank);
}
