/* Builds delta lists without your code, and compares them with what they should be. The tests that
 * use this mask interrupts, so that the real clock leaves the list alone. */
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <xinu.h>

/* A process, and how many ticks from now it is due. This is not its key. */
struct sleeper {
	pid32 pid;
	int32 due;
};

/* For the two arguments `list` and `length` below. */
#define LIST(...) \
	(struct sleeper[]){ __VA_ARGS__ }, \
		sizeof(struct sleeper[]){ __VA_ARGS__ } / sizeof(struct sleeper)

static void do_nothing(void)
{
}

/* Its priority is below main's, so it does not run when it is woken. */
static inline pid32 new_process(void)
{
	return create(do_nothing, MINSTK, 1, "sleeper", 0);
}

static inline void fill_sleep_list(const struct sleeper *list, int length)
{
	for (int i = 0; i < length; i++) {
		proctab[list[i].pid].prstate = PR_SLEEP;
		enqueue(list[i].pid, sleepq);
		queuetab[list[i].pid].qkey = list[i].due - (i > 0 ? list[i - 1].due : 0);
	}
}

/* If the queue differs from the list, this prints both. */
static inline bool holds(qid16 q, const struct sleeper *list, int length)
{
	int32 previous = queuehead(q), entry = firstid(q), time = 0, matched = 0;

	assert(queuetab[queuehead(q)].qkey == MAXKEY && queuetab[queuetail(q)].qkey == MINKEY);
	while (matched < length && entry == list[matched].pid &&
	       queuetab[entry].qkey == list[matched].due - time) {
		assert(queuetab[entry].qprev == previous);
		time = list[matched++].due;
		previous = entry;
		entry = queuetab[entry].qnext;
	}
	if (matched == length && entry == queuetail(q)) {
		assert(lastid(q) == previous);
		return true;
	}
	kprintf("expected (pid:key):");
	for (int i = 0; i < length; i++)
		kprintf(" %d:%d", list[i].pid, list[i].due - (i > 0 ? list[i - 1].due : 0));
	kprintf("\nfound    (pid:key):");
	entry = firstid(q);
	for (int i = 0; i <= length && (uint32)entry < NPROC; i++, entry = queuetab[entry].qnext)
		kprintf(" %d:%d", entry, queuetab[entry].qkey);
	kprintf("\n");
	return false;
}
