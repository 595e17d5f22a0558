/* The history of each process, and the functions that several policies share. */
#include <policy.h>
#include <x86/mask.h>

#define LONGEST_BURST 1000000

static struct history histories[NPROC];

struct history *history_of(pid32 pid)
{
	struct history *past = &histories[pid];

	if (past->serial != proctab[pid].serial)
		*past = (struct history){ .serial = proctab[pid].serial,
					  .guess = current_settings.guess * GUESS_SCALE };
	return past;
}

syscall declare_burst(pid32 pid, int32 milliseconds)
{
	intmask mask = disable();
	bool valid = !isbadpid(pid) && milliseconds >= 0 && milliseconds <= LONGEST_BURST;

	if (valid)
		history_of(pid)->declared_burst = milliseconds;
	restore(mask);
	return valid ? OK : SYSERR;
}

int32 expected_burst(pid32 pid)
{
	return history_of(pid)->declared_burst * GUESS_SCALE ?: history_of(pid)->guess;
}

int32 expected_remainder(pid32 pid)
{
	uint32 used = proctab[pid].usage.cpu_ms - history_of(pid)->burst_start;
	int32 left = expected_burst(pid) -
		     (int32)(used < LONGEST_BURST ? used : LONGEST_BURST) * GUESS_SCALE;

	/* If a burst is already n longer than the guess, assume that it needs n more. */
	return left >= 0 ? left : -left;
}

pid32 best_of(const pid32 candidates[], int32 count, int32 (*score)(pid32))
{
	pid32 best = candidates[0];

	for (int32 i = 1; i < count; i++) {
		pid32 pid = candidates[i];
		bool listed_earlier = current_policy->quantum == NULL &&
				      history_of(pid)->order < history_of(best)->order;

		if (score(pid) > score(best) || (score(pid) == score(best) && listed_earlier))
			best = pid;
	}
	return best;
}

pid32 first_come(const pid32 candidates[], int32 count)
{
	return candidates[0];
}

static int32 priority_of(pid32 pid)
{
	return proctab[pid].prprio;
}

pid32 highest_priority(const pid32 candidates[], int32 count)
{
	return best_of(candidates, count, priority_of);
}

int32 common_quantum(pid32 pid)
{
	return current_settings.quantum;
}
