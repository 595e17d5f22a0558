/* The clock, the sleep list, timed messages, and the accounts that are kept of each process. */
#include "harness.h"

static uint32 deadline;

static void sleep_until_the_deadline(int32 letter)
{
	sleepms(deadline - ctr1000);
	EQUAL(ctr1000, deadline);
	tell(letter);
}

static void equal_deadlines_wake_together_in_order_of_arrival(void)
{
	deadline = ctr1000 + 10;
	for (int32 i = 0; i < 3; i++) {
		START(sleep_until_the_deadline, HIGH, 'a' + i);
		sleepms(1);
	}
	START(sleep_until_the_deadline, HIGH + 1, 'h');
	spin_for(10);
	STORY("habc");
}

static void timed_receiver(int32 milliseconds)
{
	umsg32 message = recvtime(milliseconds);

	tell(message == (umsg32)TIMEOUT ? 't' : message);
}

static void leaving_the_sleep_list_early_moves_no_other_deadline(void)
{
	pid32 receiver = START(timed_receiver, HIGH, 3), sleeper = START(sleepms, HIGH, 6);
	pid32 killed_receiver = START(timed_receiver, HIGH, 8);

	deadline = ctr1000 + 10;
	START(sleep_until_the_deadline, HIGH, 'a');
	send(receiver, 'x');
	STORY("x");
	kill(sleeper);
	kill(killed_receiver);
	sleepms(11);
	STORY("a");
}

static void an_unslept_process_waits_to_be_readied(void)
{
	pid32 pid = START(timed_receiver, HIGH, 2);

	EQUAL(unsleep(pid), OK);
	sleepms(4);
	EQUAL(proctab[pid].prstate, PR_SUSP);
	EQUAL(ready(pid), OK);
	STORY("t");
}

static void a_message_does_not_end_a_sleep(void)
{
	deadline = ctr1000 + 3;
	EQUAL(send(START(sleep_until_the_deadline, HIGH, 'a'), 'x'), OK);
	sleepms(4);
	STORY("a");
}

static void recvtime_waits_only_without_a_message(void)
{
	uint32 start = ctr1000;

	EQUAL(send(getpid(), 'x'), OK);
	EQUAL(send(getpid(), 'y'), SYSERR);
	EQUAL(recvtime(5), 'x');
	EQUAL(ctr1000, start);
	EQUAL(recvtime(5), TIMEOUT);
	EQUAL(ctr1000, start + 5);
	EQUAL(recvtime(0), TIMEOUT);
	CHECK(sleepms(-1) == SYSERR && sleep(-1) == SYSERR);
}

static void a_second_has_a_thousand_ticks(void)
{
	for (uint32 second = 1; second <= 2; second++) {
		sleepms(1000 * second - 1 - ctr1000);
		EQUAL(clktime, second - 1);
		sleepms(1);
		EQUAL(clktime, second);
	}
}

static void work_then_stop(int32 milliseconds)
{
	spin_for(milliseconds);
	suspend(getpid());
}

static void time_is_charged_to_running_and_to_being_ready(void)
{
	pid32 pid = START(work_then_stop, LOW, 7);
	const struct procent *entry = &proctab[pid];

	/* It is ready for 3 ms, runs for 2, is ready for 1, and runs until 7 have passed. */
	spin_for(3);
	sleepms(2);
	spin_for(1);
	sleepms(10);
	EQUAL(entry->usage.cpu_ms, 6);
	EQUAL(entry->usage.ready_ms, 4);
	EQUAL(entry->usage.response_ms, 3);
	EQUAL(entry->usage.involuntary, 1);
	EQUAL(entry->usage.voluntary, 1);
	kill(pid);

	create_with_pid(pid, tell, LOW, 0);
	CHECK(entry->usage.cpu_ms == 0 && entry->usage.ready_ms == 0);
	CHECK(entry->usage.voluntary == 0 && entry->usage.involuntary == 0);
	CHECK(entry->usage.response_ms == 0 && ctr1000 - entry->usage.born_at <= 1);
	kill(pid);
}

static void give_up_the_processor_in_every_way(sid32 sem)
{
	yield();
	sleepms(1);
	recvtime(1);
	wait(sem);
	receive();
	suspend(getpid());
}

static void blocking_and_yielding_to_another_are_voluntary(void)
{
	sid32 sem = semcreate(0);
	pid32 pid = START(give_up_the_processor_in_every_way, INITPRIO, sem);

	sleepms(5);
	signal(sem);
	send(pid, 0);
	EQUAL(proctab[pid].usage.voluntary, 6);
	EQUAL(proctab[pid].usage.involuntary, 0);
	kill(pid);
	semdelete(sem);
}

static void yield_alone(int32 unused)
{
	yield();
	work_then_stop(3 * QUANTUM);
}

static void keeping_the_processor_is_no_switch(void)
{
	pid32 pid = START(yield_alone, HIGH, 0);

	EQUAL(proctab[pid].usage.voluntary, 1);
	EQUAL(proctab[pid].usage.involuntary, 0);
	kill(pid);
}

static void response_time_ends_with_the_first_turn(void)
{
	pid32 pid = START(receive, HIGH, 0);

	chprio(pid, LOW);
	send(pid, 0);
	spin_for(3);
	CHECK(proctab[pid].usage.ready_ms == 3 && proctab[pid].usage.response_ms == 0);
}

process main(void)
{
	RUN(equal_deadlines_wake_together_in_order_of_arrival);
	RUN(leaving_the_sleep_list_early_moves_no_other_deadline);
	RUN(an_unslept_process_waits_to_be_readied);
	RUN(a_message_does_not_end_a_sleep);
	RUN(recvtime_waits_only_without_a_message);
	RUN(a_second_has_a_thousand_ticks);
	RUN(time_is_charged_to_running_and_to_being_ready);
	RUN(blocking_and_yielding_to_another_are_voluntary);
	RUN(keeping_the_processor_is_no_switch);
	RUN(response_time_ends_with_the_first_turn);
	return kprintf("done\n");
}
