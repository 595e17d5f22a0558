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

process main(void)
{
	RUN(guesses_are_the_exponential_average);
	RUN(accounts_add_up);
	RUN(inheritance_holds_under_every_policy);
	return kprintf("done\n");
}
