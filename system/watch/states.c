/* Finds changes of state by reading proctab, so that code which announces nothing is still seen. */
#include <core/steps.h>
#include <core/watch.h>
#include <process.h>
#include <switches.h>

void notice_change_of(pid32 pid)
{
	uint16 state = proctab[pid].prstate == PR_CURR ? PR_READY : proctab[pid].prstate;

	if (state == known_state[pid] || state == PR_FREE || !is_watching_tables)
		return;
	if (known_state[pid] == PR_FREE) {
		set_known_state(pid, PR_SUSP);
		announce(EVENT_CREATE, pid, 0);
	}
	if (state != known_state[pid])
		announce(state == PR_READY ? EVENT_WAKE : EVENT_BLOCK, pid, state);
	set_known_state(pid, state);
}

/* A new process usually has the next pid. One with a still higher pid is found when it first runs,
 * or at the next tick. The checker finds new processes by itself. */
void notice_changes(void)
{
	for (pid32 pid = 0; pid < NPROC && pid <= highest_known_pid + !CHECKING; pid++) {
		if (proctab[pid].prstate != known_state[pid])
			notice_change_of(pid);
	}
}

void notice_changes_and_exits(void)
{
	for (pid32 pid = 0; pid < NPROC && is_watching_tables; pid++) {
		if (proctab[pid].prstate == known_state[pid])
			continue;
		notice_change_of(pid);
		if (proctab[pid].prstate == PR_FREE) {
			known_state[pid] = PR_FREE;
			announce(EVENT_EXIT, pid, 0);
		}
	}
}
