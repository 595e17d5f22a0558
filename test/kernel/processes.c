#include "harness.h"

static void spinner(int32 letter)
{
	for (uint32 seen = 0, now;; seen = now) {
		now = ctr1000;
		if (now != seen)
			tell(letter);
	}
}

static void equals_take_two_ticks_each(void)
{
	pid32 a = START(spinner, LOW, 'a'), b = START(spinner, LOW, 'b');

	sleepms(8);
	kill(a);
	kill(b);
	STORY("aabbaabb");
}

static void ready_list_is_by_priority_then_arrival(void)
{
	static const pri16 priorities[] = { 5, 3, 67, 5, 69, 3, 67, 5 };

	chprio(getpid(), 100);
	for (int32 i = 0; i < 8; i++) {
		pid32 pid = START(tell, priorities[i], 'a' + i);

		if (i == 3)
			kill(pid);
	}
	sleepms(1);
	chprio(getpid(), INITPRIO);
	STORY("ecgahbf");
}

static void waking_an_equal_hands_over(void)
{
	START(tell, INITPRIO, 'a');
	tell('m');
	STORY("am");
}

static void chprio_requeues_and_reschedules(void)
{
	pid32 a = START(tell, LOW, 'a'), b = START(tell, LOW, 'b');

	EQUAL(chprio(b, LOW + 1), LOW);
	EQUAL(firstid(readylist), b);
	chprio(a, HIGH);
	tell('m');
	chprio(getpid(), 1);
	tell('m');
	chprio(getpid(), INITPRIO);
	STORY("ambm");
}

static void deferral_nests(void)
{
	EQUAL(resched_cntl(DEFER_STOP), SYSERR);
	EQUAL(resched_cntl(7), SYSERR);
	resched_cntl(DEFER_START);
	resched_cntl(DEFER_START);
	START(tell, HIGH, 'a');
	yield();
	resched_cntl(DEFER_STOP);
	tell('m');
	resched_cntl(DEFER_STOP);
	STORY("ma");
}

static void masking_nests_and_survives_kernel_calls(void)
{
	intmask outer = disable(), inner = disable();
	uint32 before;

	restore(inner);
	START(tell, HIGH, 'a');
	sleepms(2);
	before = ctr1000;
	for (volatile int32 i = 0; i < 200000; i++)
		continue;
	EQUAL(ctr1000, before);
	restore(outer);
	CHECK(ctr1000 != before);
}

static void bad_arguments_change_nothing(void)
{
	static const pid32 bad[] = { -1, NPROC, NPROC - 1, 0x7fffffff, -0x7fffffff };

	for (int32 i = 0; i < 5; i++) {
		CHECK(kill(bad[i]) == SYSERR && resume(bad[i]) == SYSERR);
		CHECK(suspend(bad[i]) == SYSERR && ready(bad[i]) == SYSERR);
		CHECK(getprio(bad[i]) == SYSERR && chprio(bad[i], 5) == SYSERR);
		CHECK(send(bad[i], 1) == SYSERR && unsleep(bad[i]) == SYSERR);
	}
	CHECK(chprio(getpid(), 0) == SYSERR && chprio(NULLPROC, 5) == SYSERR);
	CHECK(ready(getpid()) == SYSERR && ready(NULLPROC) == SYSERR);
	EQUAL(create(tell, STACK, -5, "x", 1, 0), SYSERR);
	EQUAL(create(tell, STACK, 0, "x", 1, 0), SYSERR);
	EQUAL(create(tell, -1, LOW, "x", 1, 0), SYSERR);
	EQUAL(create(tell, 0x7fffffff, LOW, "x", 1, 0), SYSERR);
	EQUAL(create(tell, STACK, LOW, "x", bad[0]), SYSERR);
	EQUAL(create(NULL, STACK, LOW, "x", 0), SYSERR);
	CHECK(sleep(0x7fffffff) == SYSERR && recvtime(-1) == (umsg32)SYSERR);
}

static void the_table_fills_and_empties(void)
{
	static pid32 made[NPROC];
	int32 count = 0, before = prcount;

	while ((made[count] = create(tell, 0, LOW, "filler", 1, 0)) != SYSERR)
		count++;
	EQUAL(before + count, NPROC);
	while (count > 0)
		EQUAL(kill(made[--count]), OK);
}

static void print_on_a_small_stack(void)
{
	volatile char mine[400];

	mine[0] = mine[399] = 1;
	kprintf("%d %s %lld %.3f\n", mine[0], "text", 1LL << 40, 0.1);
	printf("%d\n", mine[399]);
	spin_for(3);
	tell('s');
}

static void five_hundred_bytes_are_enough(void)
{
	resume(create(print_on_a_small_stack, 500, HIGH, "small", 0));
	STORY("s");
}

static volatile int32 *left_behind;

static void leave_a_local(void)
{
	volatile int32 value = 42;

	left_behind = &value;
	exit();
}

static void a_dead_stack_stays_readable(void)
{
	START(leave_a_local, HIGH, 0);
	EQUAL(*left_behind, 42);
}

static void sleeper(int32 milliseconds)
{
	uint32 start = ctr1000;

	sleepms(milliseconds);
	EQUAL(ctr1000 - start, milliseconds);
	tell('0' + milliseconds / 100);
}

static void sleepers_keep_their_deadlines(void)
{
	pid32 removed;

	START(sleeper, HIGH, 300);
	START(sleeper, HIGH, 100);
	removed = START(sleeper, HIGH, 200);
	EQUAL(firstkey(sleepq), 100);
	EQUAL(lastkey(sleepq), 100);
	EQUAL(unsleep(removed), OK);
	EQUAL(lastkey(sleepq), 200);
	EQUAL(unsleep(removed), SYSERR);
	kill(removed);
	sleepms(301);
	STORY("13");
}

static void a_rest_keeps_real_time(void)
{
	uint64 start = getticks();

	/* In virtual time the time-stamp counter counts nanoseconds. */
	sleep(3);
	EQUAL((getticks() - start + 5000000) / 10000000, 300);
}

static void add_up(int32 step)
{
	double sum = 0;

	for (int32 i = 0; i < 200000; i++)
		sum = sum * 1.0 + step * 0.5;
	tell(sum == step * 100000.0 ? 'y' : 'n');
	send(proctab[currpid].prparent, 0);
}

static void floating_point_survives_switches(void)
{
	START(add_up, LOW, 1);
	START(add_up, LOW, 3);
	START(add_up, LOW, 7);
	while (strlen(story) < 3)
		receive();
	STORY("yyy");
}

static void orphan(int32 unused)
{
	suspend(getpid());
}

static pid32 orphan_pid;

static void short_lived_parent(int32 unused)
{
	orphan_pid = START(orphan, HIGH + 1, 0);
}

static void the_heir_to_a_pid_gets_no_stray_message(void)
{
	pid32 parent = START(short_lived_parent, HIGH, 0);

	create_with_pid(parent, tell, LOW, 0);
	kill(orphan_pid);
	CHECK(!proctab[parent].prhasmsg);
	kill(parent);
}

static void programs_can_keep_queues(void)
{
	qid16 q = newqueue();
	pid32 a = create(tell, STACK, LOW, "a", 1, 0), b = create(tell, STACK, LOW, "b", 1, 0);

	CHECK(isempty(q) && dequeue(q) == EMPTY);
	CHECK(insert(a, q, 1) == OK && insert(b, q, 2) == OK);
	CHECK(enqueue(a, q) == SYSERR && enqueue(a, 3) == SYSERR);
	CHECK(firstid(q) == b && lastkey(q) == 1);
	CHECK(getitem(b) == b && getitem(b) == SYSERR && firstid(q) == a);
	EQUAL(insert(b, q, 2), OK);
	EQUAL(getlast(q), a);
	kill(a);
	kill(b);
	CHECK(isempty(q));
}

static void equal_keys_keep_their_order(void)
{
	static const int32 keys[] = { 5, 9, 5, 9, 5 };
	status (*const ways[])(pid32, qid16, int32) = { insert, insertd };
	qid16 q = newqueue();

	for (int32 way = 0; way < 2; way++) {
		for (int32 i = 0; i < 5; i++)
			ways[way](create(tell, STACK, HIGH, "queued", 1, 'a' + i), q, keys[i]);
		while (nonempty(q))
			ready(dequeue(q));
		STORY(ways[way] == insert ? "bdace" : "acebd");
	}
}

process main(void)
{
	RUN(bad_arguments_change_nothing);
	RUN(equals_take_two_ticks_each);
	RUN(ready_list_is_by_priority_then_arrival);
	RUN(waking_an_equal_hands_over);
	RUN(chprio_requeues_and_reschedules);
	RUN(deferral_nests);
	RUN(masking_nests_and_survives_kernel_calls);
	RUN(the_table_fills_and_empties);
	RUN(five_hundred_bytes_are_enough);
	RUN(a_dead_stack_stays_readable);
	RUN(sleepers_keep_their_deadlines);
	RUN(a_rest_keeps_real_time);
	RUN(floating_point_survives_switches);
	RUN(the_heir_to_a_pid_gets_no_stray_message);
	RUN(programs_can_keep_queues);
	RUN(equal_keys_keep_their_order);
	return kprintf("done\n");
}
