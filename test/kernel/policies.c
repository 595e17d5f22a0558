#include "harness.h"
#include <mutex.h>
#include <policy.h>

static void select_policy(const char *name)
{
	policy_select(policy_named(name), &default_settings);
}

static void burster(int32 unused)
{
	static const int32 bursts[] = { 6, 4, 6, 4, 13, 13, 13, 1 };
	static const int32 guesses[] = { 10, 8, 6, 6, 5, 9, 11, 12 };

	for (int32 i = 0; i < 8; i++) {
		EQUAL(expected_burst(getpid()), guesses[i] * GUESS_SCALE);
		spin_for(bursts[i]);
		sleepms(1);
	}
}

static void guesses_are_the_exponential_average(void)
{
	select_policy("sjf");
	for (pid32 pid = START(burster, INITPRIO, 0); receive() != (umsg32)pid;)
		continue;
}

static void working(int32 milliseconds)
{
	while (proctab[getpid()].usage.cpu_ms < (uint32)milliseconds)
		continue;
	suspend(getpid());
}

static void accounts_add_up(void)
{
	pid32 first, second;

	select_policy("fcfs");
	first = START(working, INITPRIO, 7);
	second = START(working, INITPRIO, 3);
	sleepms(20);
	CHECK(proctab[first].usage.cpu_ms == 7 && proctab[first].usage.ready_ms == 0);
	CHECK(proctab[second].usage.response_ms == 7 && proctab[second].usage.ready_ms == 7);
	CHECK(proctab[first].usage.voluntary == 1 && proctab[first].usage.involuntary == 0);
	kill(first);
	kill(second);

	select_policy("rr");
	first = START(working, INITPRIO, 5);
	second = START(working, INITPRIO, 9);
	sleepms(20);
	CHECK(proctab[first].usage.involuntary == 2 && proctab[first].usage.ready_ms == 4);
	EQUAL(proctab[second].usage.response_ms, 2);
	kill(first);
	kill(second);
}

static mutex_t mutex;

static void contender(int32 unused)
{
	mutex_lock(&mutex);
	tell('c');
	mutex_unlock(&mutex);
}

static void inheritance_holds_under_every_policy(void)
{
	for (int32 i = 0; policy_at(i) != NULL; i++) {
		policy_select(policy_at(i), &default_settings);
		mutex_init(&mutex, "mutex", 0);
		mutex_lock(&mutex);
		START(contender, HIGH, 0);
		sleepms(2);
		EQUAL(getprio(getpid()), HIGH);
		mutex_unlock(&mutex);
		EQUAL(getprio(getpid()), INITPRIO);
		sleepms(2);
		STORY("c");
	}
}

/* Tells its letter at the start of each millisecond of its processor time. */
static void worker(int32 letter, int32 milliseconds)
{
	const volatile uint32 *used = &proctab[getpid()].usage.cpu_ms;

	for (uint32 ms = 0; ms < (uint32)milliseconds; ms++) {
		tell(letter);
		while (*used == ms)
			continue;
	}
}

static void start_worker(int32 letter, pri16 priority, int32 milliseconds)
{
	pid32 pid = create(worker, STACK, priority, "worker", 2, letter, milliseconds);

	declare_burst(pid, milliseconds);
	resume(pid);
}

/* The caller stays above the policy, so that it can start each worker at an exact time. */
static void direct(const char *name, const struct policy_settings *settings)
{
	chprio(getpid(), SYSTEM_PRIORITY);
	policy_select(policy_named(name), settings);
	sleepms(1);
}

static void let_the_workers_finish(void)
{
	sleepms(40);
	chprio(getpid(), INITPRIO);
}

static void wake_an_equal_and_work(int32 unused)
{
	start_worker('b', LOW, 2);
	worker('a', 6);
}

static void under_priority_an_equal_waits_for_the_quantum_to_end(void)
{
	struct policy_settings settings = default_settings;

	settings.quantum = 4;
	direct("priority", &settings);
	START(wake_an_equal_and_work, LOW, 0);
	sleepms(7);
	start_worker('c', HIGH, 1);
	let_the_workers_finish();
	STORY("aaaabbaca");
}

static void srtf_compares_what_is_left(void)
{
	direct("srtf", &default_settings);
	start_worker('a', LOW, 8);
	sleepms(1);
	start_worker('b', LOW, 2);
	sleepms(6);
	start_worker('c', LOW, 4);
	let_the_workers_finish();
	STORY("abbaaaaaaacccc");
}

static void mlfq_demotes_the_busy_and_promotes_the_overdue(void)
{
	struct policy_settings settings = default_settings;

	policy_setting(&settings, "levels", "2,0");
	policy_setting(&settings, "promote", "5");
	direct("mlfq", &settings);
	start_worker('a', LOW, 12);
	start_worker('b', LOW, 3);
	let_the_workers_finish();
	STORY("aabbaaaaabaaaaa");
}

process main(void)
{
	RUN(guesses_are_the_exponential_average);
	RUN(accounts_add_up);
	RUN(under_priority_an_equal_waits_for_the_quantum_to_end);
	RUN(srtf_compares_what_is_left);
	RUN(mlfq_demotes_the_busy_and_promotes_the_overdue);
	RUN(inheritance_holds_under_every_policy);
	return kprintf("done\n");
}
