/* Processes that wait for ever while others run on. */
#include <check/search/stuck.h>
#include <process.h>

bool are_still_stuck(const struct schedule *schedule)
{
	for (pid32 pid = 1; pid < NPROC; pid++) {
		if (schedule->is_stuck[pid] && proctab[pid].prstate <= PR_READY)
			return false;
	}
	return true;
}
