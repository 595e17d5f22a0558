/* The inside of the POSIX layer. Each call changes its object with interrupts masked, between
 * begin_call and end_call.
 *
 * The files in this folder count as part of the kernel, whose accesses are never races. Those in
 * libc/ count as part of the program.
 */
#pragma once

#include "scope.h"
#include <posix/errno.h>
#include <posix/pthread.h>
#include <switches.h>

#define MOST_READ_LOCKS 8

/* What only the thread itself changes. It lies on the thread's stack. */
struct thread_storage {
	int error_number;
	struct __pthread_cleanup *cleanup; /* the innermost */
	uint32 variables_offset; /* from the image of its __thread variables to its copy */
	struct read_lock {
		const pthread_rwlock_t *lock;
		int depth;
	} reading[MOST_READ_LOCKS];
};

struct thread {
	struct scope_thread scope;
	pthread_t id; /* never 0, and never reused */
	enum {
		THREAD_FREE,
		THREAD_RUNNING,
		THREAD_ENDED /* and still to be joined */
	} state;
	bool is_detached, has_joiner;
	bool is_serial; /* at the barrier that it is about to leave */
	bool is_cancelled, ignores_cancel, is_at_cancellation_point, was_interrupted;
	void *(*function)(void *);
	void *value; /* its argument, and later its result */
	struct thread_storage *storage;
	const void **specific; /* a value for each key; NULL until it sets one */

	const void *awaited;	      /* NULL unless it is on the list of waiters */
	const pthread_mutex_t *mutex; /* that it gave up in order to wait for a condition */
	struct thread *next_waiter;
};

/* table.c: the records. Only this_thread may be called with interrupts enabled. */

extern int32 unjoined_threads; /* the caller and detached threads included */
extern pthread_t newest_thread_id;

struct thread *this_thread(void);

/* NULL if the table is full. */
struct thread *new_thread(void);

/* Its record, which may be free by now; or NULL if even that has gone. */
struct thread *thread_with_id(pthread_t id);

/* Walks over the running threads. It starts from NULL, and ends with NULL. */
struct thread *next_thread(struct thread *previous);

/* The process of a thread, which may have ended; or EMPTY. */
pid32 process_of_thread(pthread_t id);

/* A thread, as something to wait for. The subject is its record, or NULL if that has gone. */
extern const struct waitable_kind thread_kind;
#define GONE_THREAD ", which has been joined already, or was detached, or was never created"
#define GONE_ADVICE "A pthread_t is valid until its thread is joined, or ends detached."

/* calls.c: the beginning and the end of a call, and waiting. */

/* What a call does, in the terms of check/reductions/threads.c. */
struct thread_call {
	enum call_role {
		ROLE_OTHER,
		ROLE_USES_KEY,
		ROLE_DELETES_KEY,
		ROLE_TAKES,
		ROLE_GIVES,
		ROLE_OBSERVES, /* its result can tell whether the object is taken */
		ROLE_RESETS,   /* it initializes or destroys the object */
		ROLE_WAITS,    /* for a condition, and gives up a mutex */
		ROLE_SIGNALS,
		ROLE_AWAITS, /* something that stays true once it is true */
		ROLE_CREATES,
		ROLE_ENDS,
		ROLE_EXITS,
	} role;
	const struct waitable_kind *kind; /* of its object, or NULL */

	/* False exactly if the call would block. NULL if it never does. */
	bool (*can_pass)(const void *object, const struct thread *thread);

	/* Whether passing now would keep every other taker out. NULL means no. */
	bool (*excludes)(const void *object);

	bool is_cancellation_point;
	bool is_later_part; /* of a function that has made a call already */
};

/* It only masks interrupts. Its arguments are there for the checker to read. */
intmask enter_layer(const struct thread_call *call, const void *object, const void *other,
		    const struct thread *caller);

/* other is the mutex of a wait for a condition. */
#define begin_call(call, object, other) \
	enter_layer(call, object, other, CHECKING ? this_thread() : NULL)

void end_call(intmask mask);

/* A deadline is a value of ctr1000, or one of these. */
#define NO_DEADLINE (-1LL)
#define DO_NOT_WAIT (-2LL)
#define BAD_DEADLINE (-3LL)
typedef long long deadline_t;

void start_waiting_for(const struct waitable_kind *kind, const void *object);

/* Blocks until the caller is off the list of waiters. Returns 0, ETIMEDOUT or ECANCELED. */
int finish_waiting(deadline_t deadline);

/* Blocks until the call can pass. Returns 0, EBUSY, EINVAL, ETIMEDOUT or ECANCELED. */
int wait_to_pass(const struct thread_call *call, const void *object, deadline_t deadline);

/* The waiter for the object that follows previous, or the first if previous is NULL. */
struct thread *next_waiter_for(const void *object, const struct thread *previous);

void wake_thread(struct thread *thread);
void wake_all(const void *object);

/* For waiters that will compete for the object again. The checker assumes no order among them. */
void wake_a_rival(const void *object);

/* The place of the waiter that is picked out of that many. The checker tries each. */
int32 pick_among(int32 count);

static inline bool must_cancel(const struct thread *thread)
{
	return thread->is_cancelled && !thread->ignores_cancel;
}

/* objects.c: what mutexes, conditions and the rest have in common. Each begins with its state. */

#define STATE_STATIC 0
#define STATE_READY 0x52454459
#define STATE_DESTROYED 0x44454144

static inline bool is_initialized(int state)
{
	return state == STATE_STATIC || state == STATE_READY;
}

/* Reports a call that POSIX leaves undefined, as the caller's deed with the object. */
void undefined_use(const struct waitable_kind *kind, const void *object, const char *deed,
		   const char *detail, const char *advice) __attribute__((noreturn));

/* The same, for a mistake that Linux lets pass. An ordinary run reports the first, and goes on. */
void tolerated_misuse(const struct waitable_kind *kind, const void *object, const char *deed,
		      const char *detail, const char *advice);

/* For an object whose state is not usable. */
void refuse_object(const struct waitable_kind *kind, const void *object) __attribute__((noreturn));

void refuse_to_initialize(const struct waitable_kind *kind, const void *object)
	__attribute__((noreturn));

/* Marks it as destroyed. Returns 0, or EBUSY if it is in use. */
int destroy_object(const struct waitable_kind *kind, int *state, bool is_held);

/* mutex.c, for conditions. */

extern const struct waitable_kind mutex_kind;
bool mutex_is_free(const pthread_mutex_t *mutex);

/* Returns the depth to which the caller had locked it, or 0 if it is not the owner. */
int give_up_mutex(pthread_mutex_t *mutex);
void take_mutex_back(pthread_mutex_t *mutex, int depth);

/* semaphore.c */
extern const struct waitable_kind semaphore_kind;

/* keys.c */
void run_destructors(void);

/* ending.c */

/* False only if the checker knows that the program never calls pthread_cancel. */
extern bool program_may_cancel;

/* Ends a call. If its error is ECANCELED, it ends the thread too. */
int end_cancellable_call(intmask mask, int error);

/* A place where POSIX allows a cancellation, and does not demand it. */
void optional_cancellation_point(void);

/* threads.c */

/* Gives the caller its storage and its __thread variables, and runs its function. */
void run_thread(struct scope_thread *self);
bool is_thread_storage(const struct thread *thread, uint32 address);

/* sleeping.c */
void sleep_for(uint64 milliseconds);

/* The same, but it is no cancellation point. */
void pause_for(uint64 milliseconds);

/* program.c */
pid32 create_main_thread(void);

/* exit.c */
void run_exit_handlers(void);
void end_program(int status) __attribute__((noreturn));

/* libc/ */

/* The checker sees these as the program's own accesses, which can race. */
void store_word(void *place, uint32 value);
uint32 load_word(const void *place);

deadline_t deadline_at(const struct timespec *time, clockid_t clock);

/* Returns 0 for an error of 0. Otherwise it sets errno and returns -1. */
int result_with_errno(int error);

#define DEFAULT_STACK_SIZE (512 << 10)

/* The checker supplies these. */
bool __check_spurious_wake(void);
void __check_main_returned(void);
void __check_exit(void) __attribute__((noreturn));
void __check_give_up(const char *reason);
void __check_return(void);

/* What earlier calls have left below the stack pointer would tell equal states apart. */
#define wipe_dead_frames() (CHECKING ? __check_return() : (void)0)
