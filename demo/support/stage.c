/* Keeps track of a running demo's workers and semaphores, and of anything else that must be undone
 * when it ends. */
#include <console.h>
#include <demo.h>
#include <event.h>
#include <inspect.h>
#include <pipe.h>
#include <replay.h>
#include <shell.h>
#include <stdio.h>
#include <waitable.h>

#define MAX_UNDOS 64
#define WORKER_STACK 4096
#define WATCH_INTERVAL 10 /* milliseconds */

static pid32 owner = EMPTY;

static struct {
	void (*undo)(int32);
	int32 argument;
} undos[MAX_UNDOS];
static int32 undo_count;

static bool is_worker(pid32 pid)
{
	/* The textbook's create leaves every serial at 0, so the parent's pid is tested too. */
	return proctab[pid].prparent == owner &&
	       proctab[pid].parent_serial == proctab[owner].serial;
}

void demo_refuse(const char *format, ...)
{
	char message[200];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof message, format, args);
	va_end(args);
	command_error("demo: %s", message);
	command_fail();
}

void demo_require(bool available, const char *what)
{
	if (!available)
		demo_refuse("there are not enough free %s", what);
}

void demo_at_end(void (*undo)(int32), int32 argument)
{
	if (undo_count == MAX_UNDOS)
		panic("a demo has more to undo than MAX_UNDOS");
	undos[undo_count].undo = undo;
	undos[undo_count].argument = argument;
	undo_count++;
}

pid32 demo_spawn(void (*worker)(int32), pri16 priority, const char *name, int32 argument)
{
	char full_name[PNMLEN];
	pid32 pid;

	snprintf(full_name, sizeof full_name, name, argument);
	pid = create(worker, WORKER_STACK, priority, full_name, 1, argument);
	demo_require(resume(pid) != SYSERR, "processes");
	return pid;
}

static void delete_semaphore(sid32 sem)
{
	semdelete(sem);
}

sid32 demo_semaphore(int32 count, const char *name)
{
	intmask mask = disable();
	sid32 sem = semcreate(count);

	if (semname(sem, name) != SYSERR)
		demo_at_end(delete_semaphore, sem);
	restore(mask);
	demo_require(sem != SYSERR, "semaphores");
	return sem;
}

static void stop_listening(int32 listener)
{
	listener_remove((struct listener *)listener);
}

void demo_listen(struct listener *listener)
{
	demo_at_end(stop_listening, (int32)listener);
	listener_add(listener);
}

static bool is_waiting_for_output(pid32 pid)
{
	return pipe_blocks(proctab[pid].prdesc[1], pid);
}

static bool may_run_again(pid32 pid)
{
	const struct procent *entry = &proctab[pid];

	/* A worker that prints into a full pipe is not stuck either. */
	if (has_time_limit(pid) || (entry->prstate == PR_ON_WAITABLE && is_waiting_for_output(pid)))
		return true;
	if (entry->prstate == PR_WAIT)
		return console_semaphore_role(entry->prsem) != NULL;
	return entry->prstate <= PR_READY || entry->prstate == PR_SLEEP ||
	       entry->prstate == PR_RECTIM;
}

static enum demo_ending survey(void)
{
	intmask mask = disable();
	enum demo_ending ending = DEMO_FINISHED;

	for_each_process(pid) {
		if (is_worker(pid) && ending != DEMO_UNFINISHED)
			ending = may_run_again(pid) ? DEMO_UNFINISHED : DEMO_STUCK;
	}
	restore(mask);
	return ending;
}

void demo_join(void)
{
	while (survey() != DEMO_FINISHED) {
		pid32 sender = (pid32)receive();

		/* The textbook's kill sends its message first, and needs time to finish. */
		if (!isbadpid(sender) && is_worker(sender) && proctab[sender].prstate <= PR_READY)
			sleepms(1);
	}
}

enum demo_ending demo_watch(int32 milliseconds)
{
	uint32 start = ctr1000;
	enum demo_ending ending;

	while ((ending = survey()) == DEMO_UNFINISHED && ctr1000 - start < (uint32)milliseconds)
		recvtime(WATCH_INTERVAL);
	return ending;
}

void demo_clear_stage(void)
{
	intmask mask = disable();

	resched_cntl(DEFER_START);
	for_each_process(pid) {
		if (is_worker(pid))
			kill(pid);
	}
	while (undo_count > 0) {
		undo_count--;
		undos[undo_count].undo(undos[undo_count].argument);
	}
	regular_clock = false;
	resched_cntl(DEFER_STOP);
	restore(mask);
}

static void notice_exit(enum event event, pid32 pid, int32 unused);
static struct listener listener = { .events = EVENT_EXIT, .hear = notice_exit };

/* Ctrl-C, kill and a fault all come through here. */
static void notice_exit(enum event event, pid32 pid, int32 unused)
{
	if (pid != owner)
		return;
	listener_remove(&listener);
	demo_clear_stage();
	owner = EMPTY;
}

bool demo_begin(void)
{
	intmask mask = disable();
	bool vacant = owner == EMPTY;

	if (vacant) {
		owner = getpid();
		listener_add(&listener);
	}
	restore(mask);
	return vacant;
}
