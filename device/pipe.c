/* Pipes. Readers and writers share one queue. Every change wakes them all, and each tests its
 * condition again. */
#include <driver/pipe.h>
#include <memory.h>
#include <pipe.h>
#include <sync/waiting.h>

enum end {
	READING,
	WRITING
};

static struct pipe {
	struct waitable base;
	bool open[2];
	pid32 closer[2];
	int32 oldest, held;
	char bytes[PIPE_SIZE];
} * pipes[NPIPES];

static int32 latest_number = NPIPES - 1;
static const struct dentry *call_in_progress[NPROC]; /* the end that each process is using */

static const struct waitable_kind kind = { "pipe" };

/* NULL unless the device is that end of a pipe, and open. */
static struct pipe *open_pipe(const struct dentry *device, enum end end)
{
	struct pipe *pipe = pipes[device->dvminor / 2];

	return pipe != NULL && device->dvminor % 2 == (int32)end && pipe->open[end] ? pipe : NULL;
}

static void announce_change(struct pipe *pipe)
{
	if (release_all_waiters(&pipe->base, OK))
		resched();
}

/* The pipe may be gone after any wait, so each attempt looks it up again. */
devcall pipe_read(struct dentry *device, char *buffer, int32 count)
{
	intmask mask = disable();
	struct pipe *pipe;
	int32 done = 0;

	call_in_progress[currpid] = device;
	while ((pipe = open_pipe(device, READING)) != NULL && pipe->held == 0 &&
	       pipe->open[WRITING] && count > 0)
		wait_for(&pipe->base, 0, FOREVER);
	for (; pipe != NULL && done < count && pipe->held > 0; pipe->held--) {
		buffer[done++] = pipe->bytes[pipe->oldest];
		pipe->oldest = (pipe->oldest + 1) % PIPE_SIZE;
	}
	if (done > 0)
		announce_change(pipe);
	call_in_progress[currpid] = NULL;
	restore(mask);
	if (pipe == NULL)
		return SYSERR;
	return done > 0 || count == 0 ? done : EOF;
}

devcall pipe_write(struct dentry *device, const char *buffer, int32 count)
{
	intmask mask = disable();
	struct pipe *pipe;
	int32 done = 0;

	call_in_progress[currpid] = device;
	while (done < count && (pipe = open_pipe(device, WRITING)) != NULL && pipe->open[READING]) {
		int32 piece = count - done < PIPE_SIZE ? count - done : PIPE_SIZE;

		if (pipe->held + piece > PIPE_SIZE) {
			wait_for(&pipe->base, 0, FOREVER);
			continue;
		}
		for (; piece > 0; piece--, pipe->held++)
			pipe->bytes[(pipe->oldest + pipe->held) % PIPE_SIZE] = buffer[done++];
		announce_change(pipe);
	}
	call_in_progress[currpid] = NULL;
	restore(mask);
	return done == count ? count : SYSERR;
}

devcall pipe_getc(struct dentry *device)
{
	char ch = '\0';
	devcall result = pipe_read(device, &ch, 1);

	return result == 1 ? (byte)ch : result;
}

devcall pipe_putc(struct dentry *device, char ch)
{
	return pipe_write(device, &ch, 1) == 1 ? OK : SYSERR;
}

devcall pipe_close(struct dentry *device)
{
	intmask mask = disable();
	struct pipe *pipe = open_pipe(device, device->dvminor % 2);

	if (pipe != NULL) {
		resched_cntl(DEFER_START);
		pipe->open[device->dvminor % 2] = false;
		announce_change(pipe);
		if (!pipe->open[READING] && !pipe->open[WRITING]) {
			pipes[device->dvminor / 2] = NULL;
			freemem((char *)pipe, sizeof *pipe);
		}
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return pipe != NULL ? OK : SYSERR;
}

static void close_ends_of(enum event event, pid32 pid, int32 unused)
{
	call_in_progress[pid] = NULL;
	for (int32 end = 0; end < 2 * NPIPES; end++) {
		if (pipes[end / 2] != NULL && pipes[end / 2]->closer[end % 2] == pid)
			pipe_close(&devtab[PIPE0 + end]);
	}
}

static bool refers_to(pid32 pid, int32 number)
{
	for (int32 i = 0; i < NDESC; i++) {
		if ((uint32)(proctab[pid].prdesc[i] - PIPE0) / 2 == (uint32)number)
			return true;
	}
	return call_in_progress[pid] != NULL && call_in_progress[pid]->dvminor / 2 == number;
}

/* A process that still has the number of a closed pipe must get SYSERR, and must not reach a new
 * pipe. */
static bool is_free(int32 number)
{
	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (!isbadpid(pid) && refers_to(pid, number))
			return false;
	}
	return pipes[number] == NULL;
}

/* Numbers are reused as late as possible, because a program may have kept an old one. Returns
 * NPIPES if none is free. */
static int32 next_free_number(void)
{
	for (int32 tried = 0; tried < NPIPES; tried++) {
		latest_number = (latest_number + 1) % NPIPES;
		if (is_free(latest_number))
			return latest_number;
	}
	return NPIPES;
}

syscall pipe_create(did32 *reading_end, did32 *writing_end)
{
	static struct listener listener = { .events = EVENT_EXIT, .hear = close_ends_of };
	intmask mask = disable();
	struct pipe *pipe = (struct pipe *)SYSERR;
	int32 number = next_free_number();

	listener_add(&listener);
	*reading_end = PIPE0 + 2 * number + READING;
	*writing_end = PIPE0 + 2 * number + WRITING;
	if (number < NPIPES)
		pipe = (struct pipe *)getmem(sizeof *pipe);
	if (pipe != (struct pipe *)SYSERR) {
		*pipe = (struct pipe){ .open = { true, true }, .closer = { EMPTY, EMPTY } };
		waitable_init(&pipe->base, &kind, NULL);
		pipes[number] = pipe;
	}
	restore(mask);
	return pipe != (struct pipe *)SYSERR ? OK : SYSERR;
}

bool8 pipe_blocks(did32 end, pid32 pid)
{
	uint32 number = (uint32)(end - PIPE0) / 2;

	return number < NPIPES && pipes[number] != NULL &&
	       waiters[pid].object == &pipes[number]->base;
}

syscall pipe_close_at_exit(did32 end, pid32 pid)
{
	intmask mask = disable();
	uint32 minor = end - PIPE0;
	struct pipe *pipe =
		minor < 2 * NPIPES && !isbadpid(pid) ? open_pipe(&devtab[end], minor % 2) : NULL;

	if (pipe != NULL)
		pipe->closer[minor % 2] = pid;
	restore(mask);
	return pipe != NULL ? OK : SYSERR;
}

devcall pipe_init(struct dentry *device)
{
	device->dvnum = device - devtab;
	device->dvminor = device->dvnum - PIPE0;
	device->dvname = device->dvminor % 2 == READING ? "PIPE read" : "PIPE write";
	return OK;
}
