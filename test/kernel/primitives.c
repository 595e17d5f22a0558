/* These tests assume nothing about who runs when, so they hold under every policy and on any number
 * of processors: settle() waits until the others have done all that they can. */
#include "harness.h"
#include <atomic.h>
#include <barrier.h>
#include <channel.h>
#include <monitor.h>
#include <pipe.h>
#include <resources.h>
#include <rwlock.h>
#include <semaphore_extras.h>
#include <spinlock.h>

#define CROWD 4
#define ROUNDS 40

static void settle(void)
{
	for (bool busy = true; busy;) {
		intmask mask;

		sleepms(1);
		mask = disable();
		busy = false;
		for_each_process(pid)
			busy |= pid != getpid() && proctab[pid].prprio > 0 &&
				proctab[pid].prstate <= PR_READY;
		restore(mask);
	}
}

#define LAUNCH(function, argument) launch(START(function, INITPRIO, argument))

static pid32 launch(pid32 pid)
{
	settle();
	return pid;
}

static void tell_result(syscall result, int32 letter)
{
	tell(result == OK ? letter : result == TIMEOUT ? 't' : '!');
}

static void atomics_return_what_was_there(void)
{
	volatile int32 word = 0;
	atomic_t number = { 5 };

	EQUAL(test_and_set(&word), 0);
	EQUAL(test_and_set(&word), 1);
	CHECK(atomic_swap(&word, 7) == 1 && compare_and_exchange(&word, 6, 9) == 7 && word == 7);
	CHECK(compare_and_exchange(&word, 7, 9) == 7 && word == 9);
	CHECK(atomic_add(&number, -2) == 5 && atomic_get(&number) == 3);
}

static spinlock_t spin;
static ticketlock_t ticket;
static boundedlock_t bounded;
static masklock_t masking;
static mutex_t mutex;
static rwlock_t rwlock;
static sid32 sem, done;
static volatile int32 count;

static void slow_increment(void)
{
	int32 value = count;

	for (volatile int32 i = 0; i < 1500; i++)
		continue;
	count = value + 1;
}

#define EXCLUDES(name, enter, leave) \
	static void name##_worker(void) \
	{ \
		for (int32 round = 0; round < ROUNDS; round++) { \
			enter; \
			slow_increment(); \
			leave; \
		} \
		signal(done); \
	} \
	static void name##_excludes(void) \
	{ \
		EQUAL(count_together(name##_worker), CROWD *ROUNDS); \
	}

static int32 count_together(void (*worker)(void))
{
	count = 0;
	done = semcreate(0);
	masklock_init(&masking, "masking");
	mutex_init(&mutex, "mutex", 0);
	rwlock_init(&rwlock, "rwlock", RWLOCK_FAIR);
	for (int32 i = 0; i < CROWD; i++)
		START(worker, LOW, 0);
	for (int32 i = 0; i < CROWD; i++)
		wait(done);
	semdelete(done);
	return count;
}

EXCLUDES(xchg, spin_lock(&spin), spin_unlock(&spin))
EXCLUDES(cmpxchg, spin_lock_cmpxchg(&spin), spin_unlock(&spin))
EXCLUDES(ticket, ticket_lock(&ticket), ticket_unlock(&ticket))
EXCLUDES(bounded, bounded_lock(&bounded), bounded_unlock(&bounded))
EXCLUDES(masking, masklock_acquire(&masking), masklock_release(&masking))
EXCLUDES(mutex, mutex_lock(&mutex), mutex_unlock(&mutex))
EXCLUDES(writing, rwlock_write(&rwlock), rwlock_unlock(&rwlock))

static void a_spin_lock_can_be_tried(void)
{
	spinlock_t lock = { 0 };

	CHECK(spin_trylock(&lock) && !spin_trylock(&lock));
	spin_unlock(&lock);
	CHECK(spin_trylock(&lock));
}

static void enable_undoes_any_depth_of_masking(void)
{
	disable();
	disable();
	CHECK(!interrupts_are_enabled());
	enable();
	CHECK(interrupts_are_enabled());
}

static void masking_nests_in_any_order(void)
{
	static masklock_t other;

	masklock_init(&masking, "masking");
	masklock_init(&other, "other");
	masklock_acquire(&masking);
	masklock_acquire(&other);
	masklock_release(&masking);
	CHECK(!interrupts_are_enabled() && masklock_is_held(&other) && !masklock_is_held(&masking));
	masklock_release(&other);
	CHECK(interrupts_are_enabled());
}

static void timed_waiter(int32 milliseconds)
{
	tell_result(semtimedwait(sem, milliseconds), 'a');
}

static void a_timed_wait_gives_its_place_back(void)
{
	sem = semcreate(1);
	CHECK(semtrywait(sem) == OK);
	CHECK(semtrywait(sem) == TIMEOUT && semtimedwait(sem, -1) == SYSERR);
	LAUNCH(timed_waiter, 100000);
	kill(LAUNCH(timed_waiter, 100000));
	EQUAL(semtimedwait(sem, 5), TIMEOUT);
	EQUAL(semcount(sem), -1);
	signal(sem);
	settle();
	STORY("a");
	semdelete(sem);
}

static void lettered_waiter(int32 letter)
{
	tell_result(wait(sem), letter);
}

static void release_under(enum wake_policy policy)
{
	sem = semcreate(0);
	if (policy != WAKE_FIFO)
		sempolicy(sem, policy);
	for (int32 i = 0; i < 6; i++)
		launch(START(lettered_waiter, 5 + i % 3, 'a' + i));
	for (int32 i = 0; i < 6; i++)
		launch(signal(sem));
	semdelete(sem);
}

static void wake_policies(void)
{
	release_under(WAKE_PRIORITY);
	STORY("cfbead");
	release_under(WAKE_FIFO);
	STORY("abcdef");
	release_under(WAKE_RANDOM);
	CHECK(strlen(story) == 6 && strcmp(story, "abcdef") != 0);
}

static void keeper(int32 letter)
{
	tell_result(mutex_lock(&mutex), letter);
	receive();
}

static void a_mutex_outlives_its_owner_but_not_its_deletion(void)
{
	pid32 first, second;

	mutex_init(&mutex, "mutex", 0);
	first = LAUNCH(keeper, 'a');
	second = LAUNCH(keeper, 'b');
	CHECK(mutex_trylock(&mutex) == TIMEOUT && mutex_timedlock(&mutex, 2) == TIMEOUT);
	launch(kill(first));
	CHECK(mutex.owner == second && mutex.abandoned);
	first = LAUNCH(keeper, 'c');
	launch(mutex_delete(&mutex));
	EQUAL(mutex_lock(&mutex), SYSERR);
	STORY("ab!");
	kill(first);
	kill(second);
}

static monitor_t monitor;

static void guest(int32 letter)
{
	monitor_enter(&monitor);
	monitor_enter(&monitor);
	tell_result(monitor_wait(&monitor), letter);
	EQUAL(monitor.entry_set.depth, 2);
	monitor_exit(&monitor);
	monitor_exit(&monitor);
}

static void a_monitor_notifies_one_or_all(void)
{
	monitor_init(&monitor, "monitor");
	LAUNCH(guest, 'a');
	LAUNCH(guest, 'b');
	kill(LAUNCH(guest, 'x'));
	LAUNCH(guest, 'b');
	monitor_enter(&monitor);
	launch(monitor_notify(&monitor));
	STORY("");
	launch(monitor_exit(&monitor));
	STORY("a");
	monitor_enter(&monitor);
	monitor_notify_all(&monitor);
	EQUAL(monitor_timedwait(&monitor, 3), TIMEOUT);
	launch(monitor_exit(&monitor));
	STORY("bb");
	LAUNCH(guest, 'c');
	launch(condition_delete(&monitor.wait_set));
	STORY("!");
}

static void channel_sleeper(const char *channel)
{
	masklock_acquire(&masking);
	sleep_on(channel, &masking);
	CHECK(masklock_is_held(&masking));
	masklock_release(&masking);
	tell(*channel);
}

static void wakeup_reaches_its_own_channel(void)
{
	static const char channels[] = "ab";

	masklock_init(&masking, "masking");
	LAUNCH(channel_sleeper, &channels[0]);
	LAUNCH(channel_sleeper, &channels[1]);
	LAUNCH(channel_sleeper, &channels[1]);
	kill(LAUNCH(channel_sleeper, &channels[1]));
	EQUAL(launch(wakeup(&channels[1])), 2);
	EQUAL(launch(wakeup(&channels[0])), 1);
	masklock_acquire(&masking);
	EQUAL(timedsleep_on(channels, &masking, 2), TIMEOUT);
	masklock_release(&masking);
	STORY("bba");
}

/* A capital is a writer. Each stays until it is sent a message. */
static void visitor(int32 letter)
{
	tell_result((letter < 'a' ? rwlock_write : rwlock_read)(&rwlock), letter);
	if (receive() == 'u')
		tell_result(rwlock_upgrade(&rwlock), 'U');
	else
		return;
	receive();
}

static void visits(enum rwlock_policy policy)
{
	pid32 pids[5];

	rwlock_init(&rwlock, "rwlock", policy);
	for (int32 i = 0; i < 5; i++)
		pids[i] = LAUNCH(visitor, "aWbXb"[i]);
	for (int32 i = 0; i < 5; i++) {
		pid32 holder = rwlock.writer;

		for (int32 j = 0; holder == EMPTY; j++)
			holder = proctab[pids[j]].prstate == PR_RECV ? pids[j] : EMPTY;
		launch(kill(holder));
	}
}

static void each_policy_lets_them_in_in_its_own_order(void)
{
	visits(RWLOCK_READERS_FIRST);
	STORY("abbWX");
	visits(RWLOCK_WRITERS_FIRST);
	STORY("aWXbb");
	visits(RWLOCK_FAIR);
	STORY("aWbXb");
}

static void upgrade_and_downgrade(void)
{
	pid32 upgrader, writer, reader;

	rwlock_init(&rwlock, "rwlock", RWLOCK_FAIR);
	rwlock_read(&rwlock);
	upgrader = LAUNCH(visitor, 'a');
	writer = LAUNCH(visitor, 'W');
	launch(send(upgrader, 'u'));
	EQUAL(rwlock_upgrade(&rwlock), SYSERR);
	launch(rwlock_unlock(&rwlock));
	EQUAL(rwlock_timedread(&rwlock, 2), TIMEOUT);
	kill(writer);
	kill(upgrader);
	rwlock_write(&rwlock);
	reader = LAUNCH(visitor, 'b');
	launch(rwlock_downgrade(&rwlock));
	writer = LAUNCH(visitor, 'X');
	upgrader = LAUNCH(visitor, 'c');
	launch(kill(writer));
	STORY("aUbc");
	kill(reader);
	kill(upgrader);
	rwlock_delete(&rwlock);
}

static barrier_t barrier;
static atomic_t arrivals;

static void stepper(void)
{
	for (int32 round = 1; round <= ROUNDS; round++) {
		atomic_add(&arrivals, 1);
		barrier_wait(&barrier);
		CHECK(atomic_get(&arrivals) >= round * CROWD);
		CHECK(atomic_get(&arrivals) < (round + 1) * CROWD);
	}
	signal(done);
}

static void a_barrier_can_be_used_again(void)
{
	EQUAL(barrier_init(&barrier, "barrier", 0), SYSERR);
	barrier_init(&barrier, "barrier", CROWD);
	kill(LAUNCH(stepper, 0));
	EQUAL(barrier_timedwait(&barrier, 2), TIMEOUT);
	atomic_set(&arrivals, 0);
	count_together(stepper);
	EQUAL(atomic_get(&arrivals), CROWD * ROUNDS);
}

static void stop_at_barrier(int32 letter)
{
	tell(barrier_wait(&barrier) == SYSERR ? letter : '!');
}

static void wait_in_monitor(int32 letter)
{
	monitor_enter(&monitor);
	tell(monitor_wait(&monitor) == SYSERR ? letter : '!');
}

static void deleting_a_barrier_or_monitor_releases_its_waiters(void)
{
	barrier_init(&barrier, "barrier", 2);
	monitor_init(&monitor, "monitor");
	LAUNCH(stop_at_barrier, 'b');
	LAUNCH(wait_in_monitor, 'm');
	STORY("");
	launch(barrier_delete(&barrier));
	launch(monitor_delete(&monitor));
	STORY("bm");
	EQUAL(barrier_wait(&barrier), SYSERR);
	EQUAL(monitor_enter(&monitor), SYSERR);
}

static void pourer(did32 end)
{
	static char bytes[3 * PIPE_SIZE];

	for (uint32 i = 0; i < sizeof bytes; i++)
		bytes[i] = (char)(i % 251);
	tell(write(end, bytes, sizeof bytes) == sizeof bytes ? 'w' : '!');
}

static void a_pipe_carries_every_byte_then_ends(void)
{
	did32 reading, writing;
	int32 total = 0;

	pipe_create(&reading, &writing);
	CHECK(getc(writing) == SYSERR && putc(reading, 'x') == SYSERR);
	pipe_close_at_exit(writing, LAUNCH(pourer, writing));
	for (int32 ch; (ch = getc(reading)) >= 0; total++)
		EQUAL(ch, total % 251);
	CHECK(total == 3 * PIPE_SIZE && getc(reading) == EOF && close(writing) == SYSERR);
	close(reading);

	pipe_create(&reading, &writing);
	LAUNCH(pourer, writing);
	launch(close(reading));
	close(writing);
	STORY("w!");
}

static resources_t bank;

static void borrower(int32 letter)
{
	resources_declare(&bank, (int32[]){ 2 });
	tell_result(resources_request(&bank, (int32[]){ 1 }), letter);
	receive();
	tell_result(resources_request(&bank, (int32[]){ 1 }), letter);
}

static void the_banker_waits_where_detection_deadlocks(void)
{
	pid32 a, b, list[MAX_CLIENTS];

	resources_init(&bank, "bank", AVOID_DEADLOCK, 1, (int32[]){ 2 });
	a = LAUNCH(borrower, 'a');
	b = LAUNCH(borrower, 'b');
	STORY("a");
	CHECK(resources_safe_sequence(&bank, list) == 2 && list[0] == a);
	launch(send(a, 0));
	launch(send(b, 0));
	STORY("abb");

	resources_init(&bank, "bank", DETECT_DEADLOCK, 1, (int32[]){ 2 });
	a = LAUNCH(borrower, 'a');
	b = launch(START(borrower, LOW, 'b'));
	launch(send(a, 0));
	EQUAL(resources_deadlocked(&bank, list), 0);
	launch(send(b, 0));
	EQUAL(resources_deadlocked(&bank, list), 2);
	EQUAL(launch(resources_recover(&bank)), b);
	STORY("aba");
	CHECK(resources_request(&bank, (int32[]){ 3 }) == SYSERR);
	CHECK(resources_release(&bank, (int32[]){ 1 }) == SYSERR);
	resources_delete(&bank);
}

process main(void)
{
	RUN(atomics_return_what_was_there);
	RUN(xchg_excludes);
	RUN(cmpxchg_excludes);
	RUN(ticket_excludes);
	RUN(bounded_excludes);
	RUN(masking_excludes);
	RUN(mutex_excludes);
	RUN(writing_excludes);
	RUN(a_spin_lock_can_be_tried);
	RUN(enable_undoes_any_depth_of_masking);
	RUN(masking_nests_in_any_order);
	RUN(a_timed_wait_gives_its_place_back);
	RUN(wake_policies);
	RUN(a_mutex_outlives_its_owner_but_not_its_deletion);
	RUN(a_monitor_notifies_one_or_all);
	RUN(wakeup_reaches_its_own_channel);
	RUN(each_policy_lets_them_in_in_its_own_order);
	RUN(upgrade_and_downgrade);
	RUN(a_barrier_can_be_used_again);
	RUN(deleting_a_barrier_or_monitor_releases_its_waiters);
	RUN(a_pipe_carries_every_byte_then_ends);
	RUN(the_banker_waits_where_detection_deadlocks);
	return kprintf("done\n");
}
