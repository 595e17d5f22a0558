/* The places where the program may keep a pointer. One that is missed can only hide a mistake. */
#include <check/memory/roots.h>
#include <check/stepping/current.h>

bool is_in_stack_of(pid32 pid, uint32 address)
{
	return (uint32)proctab[pid].prstkbase - address < proctab[pid].prstklen;
}

pid32 stack_owner(uint32 address)
{
	if (is_own_stack(address))
		return currpid;
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (is_in_stack_of(pid, address) && proctab[pid].prstate != PR_FREE)
			return pid;
	}
	return EMPTY;
}

static void visit_start_of(range_visitor *visit, uint32 start, uint32 end, uint32 limit)
{
	visit((uint32 *)start, (uint32 *)(end - start > limit ? start + limit : end));
}

void visit_globals_and_stacks(range_visitor *visit, uint32 own_start, uint32 limit)
{
	visit_start_of(visit, (uint32)program_data_start, (uint32)program_data_end, limit);
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		const struct procent *entry = &proctab[pid];

		if (entry->prstate != PR_FREE)
			visit_start_of(visit, pid == currpid ? own_start : (uint32)entry->prstkptr,
				       (uint32)entry->prstkbase, limit);
	}
}
