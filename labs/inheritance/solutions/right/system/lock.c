/* Locks with priority inheritance.
 *
 * A process's prprio is the highest of its base priority and the prprio of all that wait for its
 * locks. It holds whenever interrupts are enabled. Waiters are queued oldest first, so a change of
 * priority does not have to move them.
 */
#include <core/steps.h>
#include <lock.h>
#include <xinu.h>

void change_priority(pid32 pid, pri16 priority); /* in priority.c */

static struct {
	pid32 owner; /* EMPTY if there is none */
	qid16 waiters;
} locks[NLOCKS];
static int32 lock_count;

static lid32 awaited[NPROC];	   /* in PR_LOCK */
static pri16 base_priority[NPROC]; /* while prprio is inherited; else 0 */

void locks_init(void)
{
	for (lid32 lock = 0; lock < NLOCKS; lock++) {
		locks[lock].owner = EMPTY;
		locks[lock].waiters = newqueue();
	}
}

lid32 lock_create(void)
{
	intmask mask = disable();
	lid32 lock = lock_count < NLOCKS ? lock_count++ : SYSERR;

	restore(mask);
	return lock;
}

static bool8 is_lock(lid32 lock)
{
	return lock >= 0 && lock < lock_count;
}

/* The owner of the lock that pid waits for, or EMPTY. */
static pid32 blocker_of(pid32 pid)
{
	return proctab[pid].prstate == PR_LOCK ? locks[awaited[pid]].owner : EMPTY;
}

static pid32 best_waiter(lid32 lock)
{
	pid32 best = EMPTY;

	for_each_queued(pid, locks[lock].waiters) {
		if (best == EMPTY || proctab[pid].prprio > proctab[best].prprio)
			best = pid;
	}
	return best;
}

static pri16 base_of(pid32 pid)
{
	return base_priority[pid] != 0 ? base_priority[pid] : proctab[pid].prprio;
}

static void recompute(pid32 pid, pri16 base)
{
	pri16 due = base;

	for (lid32 lock = 0; lock < lock_count; lock++) {
		pid32 waiter = locks[lock].owner == pid ? best_waiter(lock) : EMPTY;

		if (waiter != EMPTY && proctab[waiter].prprio > due)
			due = proctab[waiter].prprio;
	}
	base_priority[pid] = due > base ? base : 0;
	change_priority(pid, due);
}

static void update_chain(pid32 pid)
{
	for (; pid != EMPTY; pid = blocker_of(pid))
		recompute(pid, base_of(pid));
}

static bool8 would_deadlock(lid32 lock)
{
	pid32 pid = locks[lock].owner;

	while (pid != EMPTY && pid != currpid)
		pid = blocker_of(pid);
	return pid == currpid;
}

syscall lock_acquire(lid32 lock)
{
	intmask mask = disable();
	bool8 valid = is_lock(lock) && !would_deadlock(lock);

	if (valid && locks[lock].owner == EMPTY) {
		locks[lock].owner = currpid;
	} else if (valid) {
		awaited[currpid] = lock;
		proctab[currpid].prstate = PR_LOCK;
		enqueue(currpid, locks[lock].waiters);
		update_chain(locks[lock].owner);
		resched();
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

/* No remaining waiter outranks the heir, so the heir's priority stays as it is. */
static void hand_over(lid32 lock)
{
	pid32 heir = best_waiter(lock);

	locks[lock].owner = heir;
	if (heir != EMPTY)
		ready(getitem(heir));
}

syscall lock_release(lid32 lock)
{
	intmask mask = disable();
	bool8 valid = is_lock(lock) && locks[lock].owner == currpid;

	if (valid) {
		resched_cntl(DEFER_START);
		hand_over(lock);
		recompute(currpid, base_of(currpid));
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

/* For chprio, which has masked interrupts and will reschedule. Returns the former base. */
pri16 change_base_priority(pid32 pid, pri16 priority)
{
	pri16 former = base_of(pid);

	recompute(pid, priority);
	update_chain(blocker_of(pid));
	return former;
}

/* For kill, which has deferred rescheduling and has taken the victim off its queue. */
void leave_locks(pid32 victim)
{
	update_chain(blocker_of(victim));
	for (lid32 lock = 0; lock < lock_count; lock++) {
		if (locks[lock].owner == victim)
			hand_over(lock);
	}
	base_priority[victim] = 0;
	resched(); /* the killer may just have lost an inherited priority */
}
