/* What create sets up, and what kill takes down. */
#include "harness.h"
#include <stdarg.h>

static void a_new_process_is_described_in_the_table(void)
{
	int32 before = prcount;
	pid32 pid = create(tell, STACK, LOW, "a name that is too long", 1, 0);
	const struct procent *entry = &proctab[pid];

	CHECK(entry->prstate == PR_SUSP && entry->prprio == LOW && entry->prparent == getpid());
	CHECK(strcmp(entry->prname, "a name that is ") == 0);
	CHECK(entry->prstklen == STACK && *(uint32 *)entry->prstkbase == STACKMAGIC);
	CHECK(entry->prstkptr < entry->prstkbase && entry->prstkptr > entry->prstkbase - STACK);
	EQUAL(prcount, before + 1);
	kill(pid);
	pid = create(tell, 1, LOW, NULL, 1, 0);
	CHECK(proctab[pid].prstklen == MINSTK && proctab[pid].prname[0] == '\0');
	kill(pid);
}

static void tell_all(int32 count, ...)
{
	va_list letters;

	va_start(letters, count);
	while (count-- > 0)
		tell(va_arg(letters, int32));
	va_end(letters);
}

#define EIGHT_FROM(first) \
	first, first + 1, first + 2, first + 3, first + 4, first + 5, first + 6, first + 7

static pid32 create_with_arguments(uint32 nargs)
{
	return create(tell_all, STACK, HIGH, "many", nargs, nargs - 1, EIGHT_FROM('a'),
		      EIGHT_FROM('i'), EIGHT_FROM('A'), EIGHT_FROM('I'));
}

static void up_to_32_arguments_arrive_in_order(void)
{
	resume(create_with_arguments(3));
	STORY("ab");
	resume(create_with_arguments(32));
	STORY("abcdefghijklmnopABCDEFGHIJKLMNO");
	EQUAL(create_with_arguments(33), SYSERR);
}

static void tell_whether_masked(int32 unused)
{
	tell(interrupts_are_enabled() ? 'e' : 'm');
}

static void a_process_starts_with_interrupts_enabled(void)
{
	intmask mask = disable();

	START(tell_whether_masked, HIGH, 0);
	tell_whether_masked(0);
	restore(mask);
	STORY("em");
}

static void a_child_inherits_each_standard_descriptor(void)
{
	for (int32 changed = 0; changed < 3; changed++) {
		pid32 child;

		proctab[getpid()].prdesc[changed] = NULLDEV;
		child = create(tell, STACK, LOW, "child", 1, 0);
		proctab[getpid()].prdesc[changed] = CONSOLE;
		for (int32 i = 0; i < 3; i++)
			EQUAL(proctab[child].prdesc[i], i == changed ? NULLDEV : CONSOLE);
		kill(child);
	}
}

static void tell_whether_sent_to(int32 unused)
{
	tell(recvclr() == OK ? 'n' : 'y');
}

static void a_reused_slot_keeps_no_message_or_name(void)
{
	pid32 pid = create(tell, STACK, LOW, "a longer name", 1, 0);

	send(pid, 'x');
	kill(pid);
	create_with_pid(pid, tell_whether_sent_to, HIGH, 0);
	CHECK(strcmp(proctab[pid].prname, "heir") == 0);
	resume(pid);
	STORY("n");
}

static void a_pid_is_not_reused_at_once(void)
{
	pid32 first = START(tell, HIGH, 'a');

	CHECK(START(tell, HIGH, 'b') != first);
}

static void the_only_free_slot_is_found_wherever_it_is(void)
{
	static pid32 made[NPROC];
	int32 count = 0;

	while ((made[count] = create(tell, 0, LOW, "filler", 1, 0)) != SYSERR)
		count++;
	for (int32 i = count - 1; i >= 0; i--) {
		kill(made[i]);
		EQUAL(create(tell, 0, LOW, "filler", 1, 0), made[i]);
	}
	while (count > 0)
		kill(made[--count]);
}

static void a_create_without_memory_takes_no_slot(void)
{
	int32 before = prcount;

	for (int32 i = 0; i < NPROC; i++)
		EQUAL(create(tell, memlist.mlength, LOW, "large", 1, 0), SYSERR);
	EQUAL(prcount, before);
	START(tell, HIGH, 'a');
	STORY("a");
}

static sid32 sem;

static void enter_state(int32 state)
{
	if (state == PR_RECV)
		receive();
	else if (state == PR_SLEEP)
		sleepms(3);
	else if (state == PR_SUSP)
		suspend(getpid());
	else if (state == PR_WAIT)
		wait(sem);
	else if (state == PR_RECTIM)
		recvtime(3);
	tell('!');
}

static void kill_works_in_every_state(void)
{
	sem = semcreate(0);
	for (int32 state = PR_READY; state <= PR_RECTIM; state++) {
		pid32 pid = START(enter_state, state == PR_READY ? LOW : HIGH, state);

		EQUAL(proctab[pid].prstate, state);
		EQUAL(kill(pid), OK);
		EQUAL(proctab[pid].prstate, PR_FREE);
		EQUAL(recvclr(), pid);
		EQUAL(kill(pid), SYSERR);
		CHECK(semcount(sem) == 0 && audit() == NULL);
		sleepms(5);
	}
	STORY("");
	EQUAL(kill(NULLPROC), SYSERR);
	semdelete(sem);
}

static void the_parent_finds_its_child_wholly_gone(void)
{
	int32 processes = prcount;
	uint32 memory = memlist.mlength;
	pid32 child = START(tell, LOW, 'a');

	EQUAL(receive(), child);
	CHECK(proctab[child].prstate == PR_FREE && prcount == processes);
	EQUAL(memlist.mlength, memory);

	child = START(enter_state, HIGH, PR_RECV);
	START(kill, LOW, child);
	EQUAL(receive(), child);
	CHECK(proctab[child].prstate == PR_FREE && prcount == processes + 1);
}

static void an_exit_message_does_not_replace_another(void)
{
	send(getpid(), 'x');
	START(tell, HIGH, 'a');
	EQUAL(receive(), 'x');
	EQUAL(recvclr(), OK);
}

static void end_while_deferring(int32 unused)
{
	resched_cntl(DEFER_START);
	resched_cntl(DEFER_START);
	kill(getpid());
	tell('!');
}

static void deferrals_end_with_their_process(void)
{
	START(end_while_deferring, HIGH, 0);
	EQUAL(Defer.ndefers, 0);
	START(tell, HIGH, 'a');
	STORY("a");
}

static void a_child_joins_the_job_of_its_parent(void)
{
	pid32 child;

	proctab[getpid()].job += 7;
	child = create(tell, STACK, LOW, "child", 1, 0);
	EQUAL(proctab[child].job, proctab[getpid()].job);
	proctab[getpid()].job -= 7;
	kill(child);
}

process main(void)
{
	RUN(a_new_process_is_described_in_the_table);
	RUN(up_to_32_arguments_arrive_in_order);
	RUN(a_process_starts_with_interrupts_enabled);
	RUN(a_child_inherits_each_standard_descriptor);
	RUN(a_reused_slot_keeps_no_message_or_name);
	RUN(a_pid_is_not_reused_at_once);
	RUN(the_only_free_slot_is_found_wherever_it_is);
	RUN(a_create_without_memory_takes_no_slot);
	RUN(kill_works_in_every_state);
	RUN(the_parent_finds_its_child_wholly_gone);
	RUN(an_exit_message_does_not_replace_another);
	RUN(deferrals_end_with_their_process);
	RUN(a_child_joins_the_job_of_its_parent);
	return kprintf("done\n");
}
