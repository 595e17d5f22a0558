/* Jobs: the processes of a pipeline, and all their descendants. */
#include "internal.h"
#include <console.h>
#include <inspect.h>
#include <pipe.h>
#include <run.h>
#include <stdio.h>
#include <string.h>
#include <trace.h>
#include <xinu.h>

#define MAX_JOBS 32
#define SETTLE_MS 200
#define IN_BACKGROUND (1 << 30) /* in a job's id, which its descendants inherit */

struct job {
	int32 id;
	struct parsed_line line;
	pid32 stages[MAX_STAGES];
	shellcmd result; /* of the last stage */
};

static struct job jobs[MAX_JOBS];
static pid32 shell_pid;

/* The handlers below set these flags, and send the shell a message so that it looks at them. */
static struct job *volatile foreground;
static volatile bool interrupted, stuck;

static bool on_control_c(void)
{
	if (foreground == NULL)
		return false;
	interrupted = true;
	/* The job may have deferred rescheduling. Cancel that, and keep only this handler's
	 * deferral. */
	if (proctab[currpid].job == foreground->id)
		Defer.ndefers = 1;
	send(shell_pid, 0);
	return true;
}

static void on_standstill(void)
{
	stuck = true;
	send(shell_pid, 0);
}

static bool is_member(pid32 pid, const struct job *job)
{
	return job->id != 0 && proctab[pid].job == job->id;
}

static bool stage_is_running(const struct job *job, int32 stage)
{
	pid32 pid = job->stages[stage];

	return !isbadpid(pid) && is_member(pid, job) && proctab[pid].prparent == shell_pid;
}

static bool is_running(const struct job *job)
{
	for (int32 stage = 0; stage < job->line.stages; stage++) {
		if (stage_is_running(job, stage))
			return true;
	}
	return false;
}

static bool has_ready_member(const struct job *job)
{
	for_each_process(pid) {
		if (is_member(pid, job) && proctab[pid].prstate <= PR_READY)
			return true;
	}
	return false;
}

static bool is_all_idle(const struct job *job)
{
	for_each_process(pid) {
		if (is_member(pid, job) && !is_idle(pid))
			return false;
	}
	return true;
}

static void kill_job(const struct job *job)
{
	intmask mask = disable();

	resched_cntl(DEFER_START);
	for_each_process(pid) {
		if (is_member(pid, job))
			kill(pid);
	}
	resched_cntl(DEFER_STOP);
	restore(mask);
}

static int32 count_running(void)
{
	int32 count = 0;

	for (int32 i = 0; i < MAX_JOBS; i++)
		count += is_running(&jobs[i]);
	return count;
}

static bool has_member(const struct job *job)
{
	for_each_process(pid) {
		if (is_member(pid, job))
			return true;
	}
	return false;
}

/* A descendant may still be using the arguments of a job that has ended, so that job's slot is
 * reused last. */
static struct job *new_job(void)
{
	static int32 latest_id;
	struct job *job;
	int32 tried = 0;

	do
		job = &jobs[++latest_id % MAX_JOBS];
	while (++tried <= MAX_JOBS ? has_member(job) : is_running(job));
	job->id = latest_id;
	job->result = SHELL_OK;
	return job;
}

void command_fail(void)
{
	struct job *job = &jobs[proctab[getpid()].job % MAX_JOBS];

	if (getpid() == job->stages[job->line.stages - 1])
		job->result = SHELL_ERROR;
	exit();
}

static process command_process(char *words[])
{
	int32 count = 0;

	while (words[count] != NULL)
		count++;
	if (invoke(command_named(words[0]), count, words) != SHELL_OK)
		command_fail();
	return OK;
}

/* Leaves the process suspended. */
static pid32 create_command(struct job *job, char *words[])
{
	const struct command *command = command_named(words[0]);
	pid32 pid;

	if (command == NULL) {
		command_error("xsh: %s: command not found; help lists the commands", words[0]);
		return SYSERR;
	}
	pid = create(command_process, INITSTK, command->is_job ? INITPRIO : SYSTEM_PRIORITY,
		     command->name, 1, words);
	if (pid == SYSERR) {
		command_error("xsh: %s: no room for another process", words[0]);
		return SYSERR;
	}
	proctab[pid].job = job->id;
	if (job->line.background)
		proctab[pid].prdesc[0] = NULLDEV;
	return pid;
}

static bool connect(pid32 writer, pid32 reader)
{
	did32 reading_end, writing_end;

	if (pipe_create(&reading_end, &writing_end) != OK)
		return !command_error("xsh: all %d pipes are in use", NPIPES);
	proctab[writer].prdesc[1] = (int16)writing_end;
	proctab[reader].prdesc[0] = (int16)reading_end;
	pipe_close_at_exit(writing_end, writer);
	pipe_close_at_exit(reading_end, reader);
	return true;
}

static bool start_job(struct job *job)
{
	pid32 *pids = job->stages;

	for (int32 i = 0; i < job->line.stages; i++) {
		pids[i] = create_command(job, job->line.commands[i]);
		if (pids[i] == SYSERR || (i > 0 && !connect(pids[i - 1], pids[i]))) {
			kill_job(job);
			return false;
		}
	}
	foreground = job->line.background ? NULL : job;
	for (int32 i = 0; i < job->line.stages; i++) {
		if (job->line.background && console_is_interactive())
			printf("[process %d]\n", pids[i]);
		resume(pids[i]);
	}
	return true;
}

static void await_last_stage(const struct job *job)
{
	int32 last = job->line.stages - 1;
	bool is_ending = false;

	while (stage_is_running(job, last) && !interrupted && !stuck) {
		/* The textbook's kill sends the exit message before the process is free. */
		if (is_ending && !nothing_can_run())
			sleepms(1);
		else
			is_ending = receive() == (umsg32)job->stages[last];
	}
}

static enum job_outcome await_job(struct job *job)
{
	await_last_stage(job);
	/* A command may start processes and return. Let them print before the prompt does. */
	for (int32 ms = 0; ms < SETTLE_MS && has_ready_member(job) && !interrupted; ms++)
		sleepms(1);
	foreground = NULL;

	if (stuck && is_all_idle(job))
		return JOB_SUCCEEDED;
	if (stuck)
		report_deadlock();
	else if (interrupted)
		report_cycles();
	if (interrupted || stuck) {
		kill_job(job);
		printf(stuck ? "The job's processes were killed.\n" : "^C\n");
		return stuck ? JOB_STUCK : JOB_FAILED;
	}
	/* No process is reading what the earlier stages write. */
	if (is_running(job))
		kill_job(job);
	return job->result == SHELL_OK ? JOB_SUCCEEDED : JOB_FAILED;
}

static enum job_outcome trace_job(struct job *job)
{
	enum job_outcome outcome = JOB_FAILED;
	uint32 first_record;

	if (!trace_start()) {
		command_error("trace: there is no memory for the trace");
		return JOB_FAILED;
	}
	first_record = trace.written;
	job->line.commands[0]++;
	if (start_job(job)) {
		outcome = await_job(job);
		trace_draw(first_record, job->id);
	}
	trace_stop();
	return outcome;
}

static bool asks_for_trace(const struct parsed_line *line)
{
	return strcmp(line->words[0], "trace") == 0 && line->words[1] != NULL &&
	       line->words[1][0] != '-' && !line->background && !command_named("trace")->is_job;
}

enum job_outcome run_job(const char *line)
{
	struct job *job = new_job();
	const char *problem = parse_line(line, &job->line);

	if (problem != NULL) {
		command_error("xsh: %s", problem);
		return JOB_FAILED;
	}
	if (job->line.count == 0)
		return JOB_SUCCEEDED;
	interrupted = stuck = false;
	job->id |= job->line.background ? IN_BACKGROUND : 0;
	/* Background jobs leave one slot free, so that the user can still run kill. */
	if (job->line.background && count_running() == MAX_JOBS - 1) {
		command_error("xsh: too many background jobs: the limit is %d", MAX_JOBS - 1);
		return JOB_FAILED;
	}
	if (asks_for_trace(&job->line))
		return trace_job(job);
	if (!start_job(job))
		return JOB_FAILED;
	return job->line.background ? JOB_SUCCEEDED : await_job(job);
}

void stop_background_jobs(void)
{
	intmask mask = disable();

	resched_cntl(DEFER_START);
	for_each_process(pid) {
		if (proctab[pid].job & IN_BACKGROUND) {
			announce_stop(pid, "it was started with &");
			kill(pid);
		}
	}
	resched_cntl(DEFER_STOP);
	restore(mask);
}

void jobs_init(void)
{
	shell_pid = getpid();
	console_on_interrupt(on_control_c);
	on_deadlock(on_standstill);
}
