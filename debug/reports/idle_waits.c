/* The waits that a program has marked with may_wait_forever. */
#include <check.h>
#include <inspect.h>
#include <process.h>
#include <processors.h>

int __begin_idle_wait(void)
{
	struct procent *entry = &proctab[getpid()];
	int was_allowed = entry->is_idle_wait;

	entry->is_idle_wait = TRUE;
	return was_allowed;
}

void __end_idle_wait(const int *was_allowed)
{
	proctab[getpid()].is_idle_wait = (bool8)*was_allowed;
}

bool is_idle(pid32 pid)
{
	return proctab[pid].is_idle_wait && proctab[pid].prstate > PR_READY;
}

bool all_processes_are_idle(void)
{
	for_each_process(pid) {
		if (!is_null_process(pid) && !is_idle(pid))
			return false;
	}
	return true;
}
