/* What the POSIX layer asks of the checker. */
#include <check/stepping/current.h>
#include <lib/posix/thread.h>
#include <stddef.h>

bool __check_spurious_wake(void)
{
	bool wakes = checker_choice(2) == 1;

	step.woke_spuriously |= wakes;
	if (wakes && narrator != NULL)
		narrator->spurious_wake();
	return wakes;
}

/* The other threads are not killed, since that takes long. They just have no more moves. */
void __check_exit(void)
{
	hooks_are_on = false;
	will_write(&positions, offsetof(struct positions, of));
	positions.has_exited = true;
	step.killed = step.killed_waiter = true;
	proctab[currpid].prstate = PR_SUSP;
	resched();
	__builtin_unreachable();
}

void __check_give_up(const char *reason)
{
	hooks_are_on = false;
	abandon_search(reason);
}
