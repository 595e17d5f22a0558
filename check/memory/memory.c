/* Mistakes with memory. */
#include <check/memory/memory.h>
#include <check/stepping/current.h>

static bool is_free(uint32 address)
{
	const struct memblk *block = memlist.mnext;

	while (block != NULL && address - (uint32)block >= block->mlength)
		block = block->mnext;
	return block != NULL;
}

static bool is_abandoned_stack(uint32 address)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if ((uint32)proctab[pid].prstkbase - address < proctab[pid].prstklen &&
		    (positions.of[pid].is_leaving ||
		     (proctab[pid].prstate == PR_FREE && is_free(address))))
			return true;
	}
	return false;
}

void judge_memory_use(const struct hook *hook)
{
	if (positions.is_concurrent && is_variable(hook) && hook->address >= (uint32)minheap &&
	    !is_own_stack(hook->address) && is_ordinary(hook) &&
	    is_abandoned_stack(hook->address)) {
		learn_behaviour(WATCHES_EXITS);
		fail_at_hook(FAULT, "dangling pointer",
			     "used a local variable of a process that has finished");
	}
}

void memory_checks_init(void)
{
}

void note_new_process(pid32 pid)
{
}

void note_ending_process(pid32 pid)
{
}
