/* The code that all policies share. It decides when the policy is asked, and in what order the
 * policy sees the candidates. */
#include <console.h>
#include <core/changes.h>
#include <core/switching.h>
#include <policy.h>

static long long latest_ticket;

static bool is_ordinary(pid32 pid)
{
	return pid != NULLPROC && pid < NPROC && proctab[pid].prprio < SYSTEM_PRIORITY;
}

static int32 quantum_of(pid32 pid)
{
	return current_policy->quantum != NULL ? current_policy->quantum(pid) : NO_QUANTUM;
}

static void join_at_back(pid32 pid)
{
	history_of(pid)->ticket = ++latest_ticket;
	history_of(pid)->waited = history_of(pid)->rest_of_turn = 0;
}

static void join_at_front(pid32 pid)
{
	history_of(pid)->ticket = -++latest_ticket;
}

static void end_burst(pid32 pid)
{
	struct history *past = history_of(pid);
	long long length = (long long)(proctab[pid].usage.cpu_ms - past->burst_start) * GUESS_SCALE;
	long long guess =
		(current_settings.alpha * length + (100LL - current_settings.alpha) * past->guess) /
		100;

	past->guess = guess < MAXKEY ? (int32)guess : MAXKEY;
	past->burst_start = proctab[pid].usage.cpu_ms;
}

static bool is_challenged(pid32 running)
{
	for_each_queued(pid, readylist) {
		if (is_ordinary(pid) && current_policy->preempts != NULL &&
		    current_policy->preempts(pid, running))
			return true;
	}
	return false;
}

/* Decides the running process's place in the queue. Returns false if its turn continues. */
static bool end_turn(pid32 running)
{
	struct history *past = history_of(running);

	if (switch_cause == CAUSE_YIELD) {
		end_burst(running);
		join_at_back(running);
	} else if (switch_cause == CAUSE_QUANTUM) {
		/* --seed also ends turns early, and that must not count as using a whole quantum.
		 */
		if (current_policy->expired != NULL &&
		    (int32)(proctab[running].usage.cpu_ms - past->turn_start) >=
			    quantum_of(running))
			current_policy->expired(running);
		join_at_back(running);
	} else if (is_challenged(running)) {
		(quantum_of(running) == NO_QUANTUM ? join_at_front : join_at_back)(running);
	} else if (firstkey(readylist) >= SYSTEM_PRIORITY) {
		/* A system process is hidden from the policy, so the process that it interrupted
		 * stays first. */
		join_at_front(running);
		past->rest_of_turn = preempt;
	} else {
		return false;
	}
	return true;
}

static int32 add_in_order(pid32 candidates[], int32 count, pid32 pid)
{
	int32 place = count;

	for (; place > 0 && history_of(candidates[place - 1])->ticket > history_of(pid)->ticket;
	     place--)
		candidates[place] = candidates[place - 1];
	candidates[place] = pid;
	return count + 1;
}

/* running is EMPTY if the running process cannot continue. */
static pid32 ask_policy(pid32 running)
{
	static pid32 candidates[NPROC];
	int32 count = 0;

	if (firstkey(readylist) >= SYSTEM_PRIORITY)
		return firstid(readylist);
	for_each_queued(pid, readylist) {
		if (pid != NULLPROC)
			count = add_in_order(candidates, count, pid);
	}
	if (running != EMPTY &&
	    (count == 0 || switch_cause != CAUSE_YIELD || current_policy->follows_priority))
		count = add_in_order(candidates, count, running);
	if (count == 0)
		return NULLPROC;
	if (history_of(candidates[0])->rest_of_turn > 0 && current_policy->preempts == NULL)
		return candidates[0];

	running = current_policy->pick(candidates, count);
	while (count-- > 0) {
		if (candidates[count] == running)
			return running;
	}
	panic("the policy picked a process that is not among the candidates");
}

static int32 start_turn(pid32 pid)
{
	struct history *past = history_of(pid);
	int32 length = past->rest_of_turn;

	if (!is_ordinary(pid))
		return QUANTUM;
	past->rest_of_turn = 0;
	if (length > 0)
		return length;
	past->turn_start = proctab[pid].usage.cpu_ms;
	return quantum_of(pid) != NO_QUANTUM ? quantum_of(pid) : ENDLESS_QUANTUM;
}

static void choose_by_policy(void)
{
	bool can_go_on = proctab[currpid].prstate == PR_CURR;
	pid32 chosen;

	if (currpid == NULLPROC && !can_go_on)
		refuse_to_block();
	notice_changes();
	if (can_go_on && (is_ordinary(currpid) ? !end_turn(currpid)
					       : proctab[currpid].prprio > firstkey(readylist)))
		return;
	chosen = ask_policy(can_go_on && is_ordinary(currpid) ? currpid : EMPTY);
	if (can_go_on && chosen == currpid) {
		preempt = start_turn(chosen);
		switch_cause = CAUSE_PREEMPTION; /* the yield or the expiry has been handled */
		return;
	}
	if (can_go_on)
		return_to_ready_list();
	make_current(chosen, start_turn(chosen));
}

static void count_waiting(void)
{
	for_each_queued(pid, readylist) {
		history_of(pid)->waited++;
		if (is_ordinary(pid) && current_policy->waiting != NULL)
			current_policy->waiting(pid);
	}
	if (current_policy->waiting != NULL && is_ordinary(currpid))
		resched();
}

static void hear(enum event event, pid32 pid, int32 unused)
{
	if (event == EVENT_WAKE)
		join_at_back(pid);
	else if (event == EVENT_CHARGE)
		count_waiting();
	else if (pid == currpid)
		end_burst(pid);
}

/* Once for each process, since gantt may select every policy in turn. */
static void mention_changed_scheduler(void)
{
	static uint32 told = -1;

	if (changed_scheduler() != NULL && told != proctab[currpid].serial)
		console_notice("Your scheduler, %s, is set aside while a policy is selected.\n",
			       changed_scheduler());
	told = proctab[currpid].serial;
}

syscall policy_select(const struct policy *policy, const struct policy_settings *settings)
{
	static struct listener listener = { .events = EVENT_WAKE | EVENT_BLOCK | EVENT_CHARGE,
					    .hear = hear };
	bool built_in = policy->is_built_in && settings->quantum == QUANTUM;
	intmask mask;

	if (MULTIPROCESSOR && !built_in)
		return SYSERR;
	mask = disable();
	if (!built_in)
		mention_changed_scheduler();
	current_policy = policy;
	current_settings = *settings;
	for (pid32 pid = 0; pid < NPROC; pid++) {
		history_of(pid)->level = 0;
		history_of(pid)->burst_start = proctab[pid].usage.cpu_ms;
	}
	for_each_queued(pid, readylist)
		join_at_back(pid);
	if (!MULTIPROCESSOR)
		choose_next = built_in ? choose_by_priority : choose_by_policy;
	(built_in ? listener_remove : listener_add)(&listener);
	preempt = built_in ? QUANTUM : start_turn(currpid);
	resched();
	restore(mask);
	return OK;
}
