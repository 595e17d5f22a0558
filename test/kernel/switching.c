/* Who runs after each call under the textbook's rule, and what a switch must keep. */
#include "harness.h"

static void take_three_turns(int32 letter)
{
	for (int32 turn = 0; turn < 3; turn++) {
		tell(letter);
		yield();
	}
}

static void yield_goes_round_the_equals_and_skips_the_lower(void)
{
	START(tell, LOW - 1, 'l');
	for (int32 i = 0; i < 3; i++)
		START(take_three_turns, LOW, 'a' + i);
	yield();
	sleepms(0);
	STORY("");
	sleepms(2);
	STORY("abcabcabcl");
}

static void interrupted(int32 letter)
{
	START(tell, LOW + 1, 'h');
	tell(letter);
}

static void a_preempted_process_goes_behind_its_equals(void)
{
	START(interrupted, LOW, 'a');
	START(tell, LOW, 'b');
	sleepms(2);
	STORY("hba");
}

static void the_ready_list_is_keyed_by_priority(void)
{
	static const pri16 priorities[] = { 7, 1, 19, 7, 1, 12, 19 };
	intmask mask = disable();
	int32 count = 0;

	for (int32 i = 0; i < 7; i++)
		START(tell, priorities[i], 'a' + i);
	for (pid32 pid = firstid(readylist); pid < NPROC; pid = queuetab[pid].qnext, count++) {
		CHECK(proctab[pid].prstate == PR_READY && queuetab[pid].qkey == getprio(pid));
		EQUAL(queuetab[queuetab[pid].qnext].qprev, pid);
	}
	CHECK(count == 8 && lastid(readylist) == NULLPROC && proctab[currpid].prstate == PR_CURR);
	restore(mask);
	sleepms(2);
	STORY("cgfadbe");
}

static void a_suspended_process_loses_its_place(void)
{
	pid32 first = START(tell, LOW, 'a'), second = START(tell, LOW, 'b');

	START(tell, LOW, 'c');
	CHECK(suspend(first) == LOW && suspend(second) == LOW);
	CHECK(suspend(first) == SYSERR && resume(first) == LOW);
	sleepms(2);
	STORY("ca");
	EQUAL(chprio(second, HIGH), LOW);
	STORY("");
	EQUAL(resume(second), HIGH);
	STORY("b");
}

static void only_a_suspended_process_can_be_resumed(void)
{
	sid32 sem = semcreate(0);
	pid32 pids[] = { START(receive, HIGH, 0), START(sleepms, HIGH, 100), START(wait, HIGH, sem),
			 START(recvtime, HIGH, 100) };

	for (int32 i = 0; i < 4; i++) {
		CHECK(resume(pids[i]) == SYSERR && suspend(pids[i]) == SYSERR);
		EQUAL(kill(pids[i]), OK);
	}
	CHECK(resume(getpid()) == SYSERR && resume(START(tell, LOW, 'a')) == SYSERR);
	EQUAL(suspend(NULLPROC), SYSERR);
	semdelete(sem);
}

static void deferral_outlasts_the_quantum(void)
{
	resched_cntl(DEFER_START);
	START(tell, INITPRIO, 'a');
	spin_for(3 * QUANTUM);
	tell('m');
	resched_cntl(DEFER_STOP);
	STORY("ma");
}

static void tell_then_spin(int32 letter)
{
	for (int32 ms = 0; ms < 4; ms++) {
		tell(letter);
		spin_for(1);
	}
}

static void each_turn_starts_with_a_whole_quantum(void)
{
	spin_for(1);
	START(tell_then_spin, INITPRIO, 'a');
	STORY("aa");
}

/* The C calling convention has a function keep ebx, esi and edi. */
static void yield_with_marked_registers(int32 mark)
{
	int32 ebx = mark, esi = mark + 1, edi = mark + 2;

	__asm__ volatile("call yield"
			 : "+b"(ebx), "+S"(esi), "+D"(edi)
			 :
			 : "eax", "ecx", "edx", "memory", "cc");
	tell(ebx == mark && esi == mark + 1 && edi == mark + 2 ? 'y' : 'n');
}

static void a_switch_keeps_the_registers(void)
{
	START(yield_with_marked_registers, LOW, 100);
	START(yield_with_marked_registers, LOW, 200);
	sleepms(2);
	STORY("yy");
}

static void a_blocking_call_returns_with_the_mask_that_it_found(void)
{
	sid32 sem = semcreate(0);

	for (int32 masked = 0; masked < 2; masked++) {
		if (masked)
			disable();
		START(signal, LOW, sem);
		wait(sem);
		EQUAL(interrupts_are_enabled(), !masked);
		receive();
		EQUAL(interrupts_are_enabled(), !masked);
		recvtime(1);
		sleepms(1);
		yield();
		kill(START(tell, LOW, 0));
		recvclr();
		EQUAL(interrupts_are_enabled(), !masked);
	}
	enable();
	semdelete(sem);
}

static void a_lone_process_gets_a_new_quantum(void)
{
	for (int32 ms = 0; ms < 3 * QUANTUM; ms++) {
		spin_for(1);
		CHECK(preempt >= 1 && preempt <= QUANTUM);
	}
}

static void a_call_that_readies_nobody_keeps_the_processor(void)
{
	sid32 sem = semcreate(0);
	pid32 equal = START(take_three_turns, INITPRIO, 'a');

	STORY("a");
	send(equal, 0);
	signal(sem);
	wait(sem);
	signaln(sem, 2);
	semreset(sem, 0);
	semdelete(sem);
	kill(create(tell, STACK, HIGH, "unused", 1, 0));
	STORY("");
	sleepms(0);
	STORY("a");
	sleep(0);
	STORY("a");
}

static void suspend_then_lower_own_priority(int32 unused)
{
	EQUAL(suspend(getpid()), HIGH + 1);
	chprio(getpid(), LOW);
}

static void resume_and_suspend_return_the_priority_at_the_resumption(void)
{
	pid32 pid = START(suspend_then_lower_own_priority, HIGH, 0);

	chprio(pid, HIGH + 1);
	EQUAL(resume(pid), HIGH + 1);
}

process main(void)
{
	RUN(yield_goes_round_the_equals_and_skips_the_lower);
	RUN(a_preempted_process_goes_behind_its_equals);
	RUN(the_ready_list_is_keyed_by_priority);
	RUN(a_suspended_process_loses_its_place);
	RUN(only_a_suspended_process_can_be_resumed);
	RUN(deferral_outlasts_the_quantum);
	RUN(each_turn_starts_with_a_whole_quantum);
	RUN(a_switch_keeps_the_registers);
	RUN(a_blocking_call_returns_with_the_mask_that_it_found);
	RUN(a_lone_process_gets_a_new_quantum);
	RUN(a_call_that_readies_nobody_keeps_the_processor);
	RUN(resume_and_suspend_return_the_priority_at_the_resumption);
	return kprintf("done\n");
}
