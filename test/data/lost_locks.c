/* Loses every kind of lock in every way, while one process holds it and another waits for it. */
#include "../kernel/harness.h"
#include <barrier.h>
#include <mutex.h>
#include <resources.h>
#include <rwlock.h>
#include <stddef.h>

enum kind {
	MUTEX,
	RWLOCK,
	MANAGER,
	BARRIER
};

static union any_lock {
	mutex_t mutex;
	rwlock_t rwlock;
	resources_t manager;
	barrier_t barrier;
} global, *lock;

static const int32 one[] = { 1 };
static enum kind kind;
static pid32 holder, waiter;

static syscall take(int32 patience)
{
	if (kind == MUTEX)
		return mutex_timedlock(&lock->mutex, patience);
	if (kind == RWLOCK)
		return rwlock_timedwrite(&lock->rwlock, patience);
	if (kind == MANAGER)
		return resources_timedrequest(&lock->manager, one, patience);
	return barrier_timedwait(&lock->barrier, patience);
}

static void hold(int32 unused)
{
	take(0);
	receive();
}

static void await(int32 unused)
{
	tell(take(200) == SYSERR ? 'r' : '?');
}

static void use(union any_lock *place)
{
	lock = place;
	if (kind == MUTEX)
		mutex_init(&lock->mutex, "lock", 0);
	else if (kind == RWLOCK)
		rwlock_init(&lock->rwlock, "lock", RWLOCK_FAIR);
	else if (kind == MANAGER)
		resources_init(&lock->manager, "lock", DETECT_DEADLOCK, 1, one);
	else
		barrier_init(&lock->barrier, "lock", 2);
	holder = START(hold, HIGH, 0);
	waiter = START(await, HIGH + 1, 0);
}

/* Nobody holds a barrier, so its waiter may learn of the loss only when its time is up. */
static void expect_release(void)
{
	chprio(holder, HIGH);
	kill(holder);
	while (!isbadpid(waiter))
		sleepms(10);
	STORY("r");
}

static void freed(void)
{
	use((union any_lock *)getmem(sizeof *lock));
	freemem((char *)lock, sizeof *lock);
	EQUAL(getprio(holder), HIGH);
	expect_release();
}

static void use_local(int32 unused)
{
	struct {
		union any_lock lock;
		char beyond_later_calls[3000];
	} frame;

	use(&frame.lock);
}

static void on_a_released_stack(void)
{
	START(use_local, LOW + 15, 0);
	EQUAL(getprio(holder), HIGH);
	expect_release();
}

static void in_a_dead_frame(void)
{
	use_local(0);
	kill(holder);
	while (!isbadpid(waiter))
		sleepms(10);
	STORY("r");
}

static void overwrite_from(uint32 offset)
{
	char description[DESCRIPTION_SIZE];
	union any_lock before;

	use(&global);
	memset((char *)lock + offset, 0x55, sizeof *lock - offset);
	memcpy(&before, lock, sizeof before);
	describe_wait(waiter, description);
	CHECK(strstr(description, "a lost ") != NULL);
	CHECK(audit() != NULL);
	expect_release();
	EQUAL(memcmp((char *)&before, (char *)lock, sizeof before), 0);
}

static void overwritten(void)
{
	overwrite_from(0);
	overwrite_from(offsetof(struct waitable, name));
	overwrite_from(offsetof(struct waitable, first));
	if (kind != BARRIER)
		overwrite_from(sizeof(struct waitable));
}

process main(void)
{
	for (kind = MUTEX; kind <= BARRIER; kind++) {
		RUN(freed);
		RUN(on_a_released_stack);
		RUN(overwritten);
		if (kind != BARRIER)
			RUN(in_a_dead_frame);
	}
	kprintf("done\n");
	return OK;
}
