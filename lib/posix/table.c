/* The table of threads. A thread's place in it is its id modulo the table's size. */
#include "thread.h"
#include <fault.h>
#include <memory.h>
#include <string.h>

#define MOST_THREADS (CHECKING ? 256 : 4096) /* with those that are still to be joined */

int32 unjoined_threads;
pthread_t newest_thread_id;

static struct thread *threads;

static void *get_zeros(uint32 size)
{
	char *block = getmem(size);

	if (block == (char *)SYSERR)
		fault("no memory", "", "found no memory for the table of threads");
	return memset(block, 0, size);
}

/* The checker is quickest with the kernel's own data. Other kernels should not have to load it. */
static void make_table(void)
{
	static struct thread checked[CHECKING ? MOST_THREADS : 1];

	threads = CHECKING ? checked : get_zeros(MOST_THREADS * sizeof *threads);
}

struct thread *new_thread(void)
{
	if (threads == NULL)
		make_table();
	for (int32 tried = 0; tried < MOST_THREADS; tried++) {
		struct thread *thread = &threads[++newest_thread_id % MOST_THREADS];

		if (thread->state == THREAD_FREE) {
			*thread =
				(struct thread){ .id = newest_thread_id, .state = THREAD_RUNNING };
			unjoined_threads++;
			return thread;
		}
	}
	return NULL;
}

/* A process that create() made becomes a thread at its first call. */
static struct thread *adopt_process(void)
{
	static struct thread_storage *storages; /* one for each pid, so that none is ever lost */
	intmask mask = disable();
	struct thread *thread = new_thread();

	if (thread == NULL)
		fault("too many threads", "Join or detach the threads that have ended.",
		      "found no room among %d threads", MOST_THREADS);
	storages = storages ?: get_zeros(NPROC * sizeof *storages);
	thread->storage = memset(&storages[currpid], 0, sizeof *storages);
	scope_adopt(&thread->scope);
	restore(mask);
	return thread;
}

struct thread *this_thread(void)
{
	return (struct thread *)scope_self() ?: adopt_process();
}

struct thread *thread_with_id(pthread_t id)
{
	return id != 0 && threads != NULL && threads[id % MOST_THREADS].id == id
		       ? &threads[id % MOST_THREADS]
		       : NULL;
}

struct thread *next_thread(struct thread *previous)
{
	uint32 end = newest_thread_id < MOST_THREADS ? newest_thread_id + 1 : MOST_THREADS;

	if (threads == NULL)
		return NULL;
	for (uint32 at = previous != NULL ? previous - threads + 1 : 0; at < end; at++) {
		if (threads[at].state == THREAD_RUNNING)
			return &threads[at];
	}
	return NULL;
}

pid32 process_of_thread(pthread_t id)
{
	const struct thread *thread = thread_with_id(id);

	return thread != NULL && proctab[thread->scope.pid].serial == thread->scope.serial
		       ? thread->scope.pid
		       : EMPTY;
}

static pid32 process_of_record(const void *thread)
{
	return thread != NULL ? process_of_thread(((const struct thread *)thread)->id) : EMPTY;
}

const struct waitable_kind thread_kind = { "thread", .subject_size = sizeof(struct thread),
					   .holder = process_of_record, .is_holder = true };

pthread_t pthread_self(void)
{
	return this_thread()->id;
}

int pthread_equal(pthread_t first, pthread_t second)
{
	return first == second;
}

int *__errno_location(void)
{
	return &this_thread()->storage->error_number;
}
