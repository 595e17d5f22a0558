/* Runs an exercise.
 *
 * The jobs only spin, so the policy alone decides which one has the processor. At each tick this
 * file records which job ran. It also simulates the outside world: bursts end, I/O completes and
 * jobs arrive. That happens in the clock's handler, so that a burst ends exactly on its tick,
 * before the quantum is tested.
 */
#include "gantt.h"
#include <inspect.h>
#include <replay.h>
#include <switches.h>

#define TOP_PRIORITY 1000 /* of rank 0 */

struct exercise exercise;

static struct progress {
	pid32 pid;
	int32 burst; /* the index of the present one */
	int32 left;  /* ticks that remain of that burst */
	int32 ready_at;
} progress[MAX_JOBS];

static pid32 director;
static sid32 over;
static int32 now, unfinished;
static bool held_back[NPROC];

static void spin(void)
{
	for (;;)
		continue;
}

static void end_burst(struct job *job, struct progress *state)
{
	if (state->burst == job->burst_count - 1) {
		job->finish = now;
		kill(state->pid);
		state->pid = EMPTY;
		unfinished--;
		return;
	}
	suspend(state->pid);
	state->ready_at = now + job->bursts[state->burst + 1];
	state->burst += 2;
}

/* Returns false if the tick went to some other process, and so does not count. */
static bool record_tick(void)
{
	int32 running = IDLE;

	for (int32 i = 0; i < exercise.count; i++) {
		if (progress[i].pid == currpid)
			running = i;
	}
	if (running == IDLE && currpid != NULLPROC)
		return false;
	for (int32 i = 0; i < exercise.count; i++) {
		if (progress[i].pid != EMPTY && proctab[progress[i].pid].prstate == PR_READY)
			exercise.jobs[i].waiting++;
	}
	exercise.timeline[now++] = (signed char)running;
	if (running != IDLE) {
		struct job *job = &exercise.jobs[running];

		if (job->cpu++ == 0)
			job->first_run = now - 1;
		if (--progress[running].left == 0)
			end_burst(job, &progress[running]);
	}
	return true;
}

static void admit_jobs(void)
{
	for (int32 i = 0; i < exercise.count; i++) {
		struct progress *state = &progress[i];

		if (state->ready_at == now) {
			state->left = exercise.jobs[i].bursts[state->burst];
			declare_burst(state->pid, state->left);
			resume(state->pid);
		}
	}
}

/* Background jobs would take turns that are not part of the exercise. */
static void hold_back_others(void)
{
	for_each_process(pid) {
		if (proctab[pid].prparent != director && proctab[pid].prprio < SYSTEM_PRIORITY &&
		    suspend(pid) != SYSERR)
			held_back[pid] = true;
	}
}

static void tick(enum event event, int32 unused, int32 also_unused)
{
	if (unfinished == 0 || now == MAX_TIME)
		return;
	if (now < 0) {
		now = 0;
		admit_jobs();
	} else if (record_tick()) {
		admit_jobs();
	}
	hold_back_others();
	if (unfinished == 0 || now == MAX_TIME)
		signal(over);
}

static const struct policy *former_policy;
static struct policy_settings former_settings;

static void put_things_back(int32 unused)
{
	policy_select(former_policy, &former_settings);
	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (held_back[pid])
			resume(pid);
		held_back[pid] = false;
	}
}

static void create_job(int32 index)
{
	struct job *job = &exercise.jobs[index];
	pid32 pid = create(spin, MINSTK, (pri16)(TOP_PRIORITY - job->rank), job->name, 0);

	demo_require(pid != SYSERR, "processes");
	history_of(pid)->order = index;
	history_of(pid)->declared_level = job->rank ?: 1;
	progress[index] = (struct progress){ pid, .ready_at = job->arrival };
	job->waiting = job->cpu = 0;
}

void run_exercise(const struct policy *policy, const struct policy_settings *settings)
{
	static struct listener listener = { .events = EVENT_TICK, .hear = tick };

	if (MULTIPROCESSOR)
		demo_refuse(ONE_PROCESSOR_ONLY);
	director = getpid();
	over = demo_semaphore(0, "over");
	now = -1;
	unfinished = exercise.count;
	regular_clock = true;
	former_policy = current_policy;
	former_settings = current_settings;
	demo_at_end(put_things_back, 0);
	policy_select(policy, settings);
	for (int32 i = 0; i < exercise.count; i++)
		create_job(i);
	demo_listen(&listener);
	/* receive would not do: each job sends a message when it ends, and waking up for that would
	 * disturb the other jobs. */
	wait(over);
	exercise.length = now;
	demo_clear_stage();
	if (unfinished > 0)
		demo_refuse("a job was killed or suspended from outside");
}
