/* stress CALLS: many processes make random kernel calls, with good and bad arguments, and kill each
 * other, while the tables are audited. At the end everything must have been given back. */
#include <barrier.h>
#include <channel.h>
#include <condition.h>
#include <inspect.h>
#include <pipe.h>
#include <processors.h>
#include <random.h>
#include <resources.h>
#include <rwlock.h>
#include <semaphore_extras.h>
#include <shell.h>
#include <stdlib.h>
#include <xinu.h>

#define CROWD 24
#define OBJECTS 6
#define BLOCKS 16
#define FIRST_SPARE_DESCRIPTOR 3
#define PIPES (NDESC - FIRST_SPARE_DESCRIPTOR)
#define RESOURCE_KINDS 2
#define CALLS_AN_AUDIT 50

static uint32 random_state;
static volatile uint32 calls, calls_wanted, audits, kills;
static const char *volatile breach;

static pid32 commander, crowd[CROWD];
static sid32 semaphores[OBJECTS];
static int32 ports[OBJECTS];
static mutex_t mutexes[OBJECTS];
static condition_t condition;
static rwlock_t rwlock;
static barrier_t barrier;
static masklock_t channel_lock;
static resources_t managers[2]; /* one for each policy */
static const int32 units[RESOURCE_KINDS] = { 3, 2 };
static struct {
	did32 reading_end, writing_end;
} pipes[PIPES];
static struct {
	char *start;
	uint32 size;
} blocks[BLOCKS];

static int32 pick(int32 limit)
{
	return (int32)random_below(&random_state, limit);
}

static int32 nonsense(void)
{
	static const int32 values[] = { -1, -2, 30000, 0x7fffffff, -0x7fffffff };

	return values[pick(5)];
}

static int32 usually(int32 value)
{
	return pick(16) != 0 ? value : nonsense();
}

/* A pid that has ended may be another's by now, but only the crowd makes processes. */
static pid32 some_process(void)
{
	return usually(crowd[pick(CROWD)]);
}

static sid32 some_semaphore(void)
{
	return usually(semaphores[pick(OBJECTS)]);
}

static int32 some_port(void)
{
	return usually(ports[pick(OBJECTS)]);
}

/* Masked and deferred, so that a kill cannot come between a call and the note of its result. */
static void atomically(void (*change)(int32), int32 index)
{
	intmask mask = disable();

	resched_cntl(DEFER_START);
	change(index);
	resched_cntl(DEFER_STOP);
	restore(mask);
}

static void renew_semaphore(int32 i)
{
	semdelete(semaphores[i]);
	semaphores[i] = semcreate(pick(3));
}

static void renew_port(int32 i)
{
	ptdelete(ports[i], NULL);
	ports[i] = ptcreate(pick(4));
}

static void renew_block(int32 i)
{
	freemem(blocks[i].start, blocks[i].size);
	blocks[i].size = pick(5000);
	blocks[i].start = getmem(blocks[i].size);
}

static void caller(void);

static void replace_if_dead(int32 i)
{
	if (isbadpid(crowd[i]))
		resume(crowd[i] = create(caller, 1024 + pick(9000), (pri16)(10 + pick(3)), "caller",
					 0));
}

static void process_call(void)
{
	switch (pick(12)) {
	case 0:
		kills += kill(some_process()) == OK;
		break;
	case 1:
		suspend(some_process());
		break;
	case 2:
	case 3:
		resume(some_process());
		break;
	case 4:
		chprio(some_process(), (pri16)(pick(8) != 0 ? 10 + pick(3) : -pick(2)));
		break;
	case 5:
		sleepms(pick(4) - 1);
		break;
	case 6:
		unsleep(some_process());
		break;
	case 7:
		ready(some_process());
		break;
	case 8:
	case 9:
		atomically(replace_if_dead, pick(CROWD));
		break;
	case 10:
		setaffinity(some_process(), pick(4) != 0 ? ANY_CPU : pick(16));
		if (pick(64) == 0)
			set_placement(pick(3));
		break;
	default:
		yield();
	}
}

static void semaphore_call(void)
{
	switch (pick(16)) {
	case 0:
		atomically(renew_semaphore, pick(OBJECTS));
		break;
	case 1:
	case 2:
		semreset(some_semaphore(), pick(3) - 1);
		break;
	case 3:
		signaln(some_semaphore(), usually(pick(4)));
		break;
	default:
		(pick(2) ? wait : signal)(some_semaphore());
	}
}

static void message_call(void)
{
	switch (pick(16)) {
	case 0:
		receive();
		break;
	case 1:
		recvtime(pick(4) - 1);
		break;
	case 2:
		atomically(renew_port, pick(OBJECTS));
		break;
	case 3:
		ptreset(some_port(), NULL);
		break;
	case 4:
	case 5:
		ptsend(some_port(), 1);
		break;
	case 6:
	case 7:
		ptrecv(some_port());
		break;
	default:
		send(some_process(), 1);
	}
}

static void memory_call(void)
{
	if (pick(8) != 0)
		atomically(renew_block, pick(BLOCKS));
	else
		freemem((char *)nonsense(), nonsense());
}

static int32 some_patience(void)
{
	return pick(4) != 0 ? pick(3) : FOREVER;
}

static void require(bool condition, const char *complaint)
{
	if (!condition && breach == NULL)
		breach = complaint;
}

/* Only the caller can change whether it is the owner, so it may look without masking. */
static void lock_call(void)
{
	mutex_t *mutex = &mutexes[pick(OBJECTS)];
	int32 patience = some_patience();

	switch (pick(8)) {
	case 0:
		semtimedwait(some_semaphore(), pick(4) - 1);
		break;
	case 1:
		if ((pick(2) ? rwlock_timedread : rwlock_timedwrite)(&rwlock, patience) == OK) {
			yield();
			rwlock_unlock(&rwlock);
		}
		break;
	case 2:
		(pick(2) ? condition_signal : condition_broadcast)(&condition);
		break;
	default:
		if (mutex->owner != getpid())
			mutex_timedlock(mutex, patience);
		else if (pick(4) == 0)
			condition_timedwait(&condition, mutex, patience);
		else
			mutex_unlock(mutex);
	}
}

static void renew_barrier(int32 parties)
{
	barrier_delete(&barrier);
	barrier_init(&barrier, NULL, parties);
}

static void meeting_call(void)
{
	switch (pick(8)) {
	case 0:
		atomically(renew_barrier, 1 + pick(4));
		break;
	case 1:
	case 2:
	case 3:
		barrier_timedwait(&barrier, some_patience());
		break;
	case 4:
		masklock_acquire(&channel_lock);
		timedsleep_on(&semaphores[pick(2)], &channel_lock, some_patience());
		masklock_release(&channel_lock);
		break;
	default:
		wakeup(&semaphores[pick(2)]);
	}
}

static void close_pipe(int32 i)
{
	close(pipes[i].reading_end);
	close(pipes[i].writing_end);
	pipes[i].reading_end = pipes[i].writing_end = SYSERR;
	proctab[commander].prdesc[FIRST_SPARE_DESCRIPTOR + i] = CONSOLE;
}

static void open_pipe(int32 i)
{
	if (pipe_create(&pipes[i].reading_end, &pipes[i].writing_end) != OK)
		pipes[i].reading_end = pipes[i].writing_end = SYSERR;
	/* A spare descriptor keeps the number from being reused when both ends close at exits. */
	proctab[commander].prdesc[FIRST_SPARE_DESCRIPTOR + i] = (int16)pipes[i].reading_end;
}

static void renew_pipe(int32 i)
{
	close_pipe(i);
	open_pipe(i);
}

/* Every byte in a pipe is its place in pipes[], so one that has crossed from another shows. */
static void pipe_call(void)
{
	static char bytes[PIPES][PIPE_SIZE + 100];
	int32 i = pick(PIPES), count = pick(sizeof bytes[0]);
	char received[64];
	intmask mask = disable(); /* so that the ends are not renewed before the call has begun */

	switch (pick(8)) {
	case 0:
		atomically(renew_pipe, i);
		break;
	case 1:
		pipe_close_at_exit(pick(2) ? pipes[i].reading_end : pipes[i].writing_end,
				   some_process());
		break;
	case 2:
	case 3:
		write(usually(pipes[i].writing_end), memset(bytes[i], i, count), count);
		break;
	default:
		count = read(usually(pipes[i].reading_end), received, sizeof received);
		while (count-- > 0)
			require(received[count] == i, "a byte came out of the wrong pipe");
	}
	restore(mask);
}

static void count_units(int32 i)
{
	for (int32 k = 0; k < RESOURCE_KINDS; k++) {
		int32 found = managers[i].available[k];

		for (int32 client = 0; client < MAX_CLIENTS; client++)
			found += managers[i].clients[client].held[k];
		require(found == units[k] && managers[i].available[k] >= 0,
			"a resource manager has lost count of its units");
	}
}

static void look_for_deadlock(int32 i)
{
	pid32 stuck[MAX_CLIENTS];
	int32 count = resources_deadlocked(&managers[i], stuck);

	require(count == 0 || managers[i].policy == DETECT_DEADLOCK, "the banker has a deadlock");
	while (count-- > 0)
		require(proctab[stuck[count]].prstate == PR_BLOCKED,
			"a process that is not blocked counts as deadlocked");
}

static void resource_call(void)
{
	int32 i = pick(2), amounts[RESOURCE_KINDS] = { usually(pick(3)), pick(2) };

	switch (pick(8)) {
	case 0:
		resources_declare(&managers[i], amounts);
		break;
	case 1:
		resources_recover(&managers[i]);
		break;
	case 2:
	case 3:
	case 4:
		resources_timedrequest(&managers[i], amounts, some_patience());
		break;
	default:
		resources_release(&managers[i], amounts);
	}
	atomically(count_units, i);
	atomically(look_for_deadlock, i);
}

static void caller(void)
{
	static void (*const kinds[])(void) = { process_call, semaphore_call, semaphore_call,
					       message_call, memory_call,    lock_call,
					       meeting_call, pipe_call,	     resource_call };

	while (calls < calls_wanted && breach == NULL) {
		kinds[pick(sizeof kinds / sizeof kinds[0])]();
		if (__sync_add_and_fetch(&calls, 1) % CALLS_AN_AUDIT == 0) {
			audits++;
			breach = breach ?: audit();
		}
	}
}

/* Keeps the crowd going when all of it has blocked or died. */
static void stir(int32 i)
{
	kill(crowd[i]);
	replace_if_dead(i);
}

static void stirrer(void)
{
	for (; calls < calls_wanted && breach == NULL; yield()) {
		/* Not every policy leaves the lowest priority until last. */
		if (isempty(readylist) || firstkey(readylist) < 10)
			atomically(stir, pick(CROWD));
		/* With a processor to itself it would kill the others as fast as they came. */
		if (cpu_count > 1 && pick(8) == 0)
			sleepms(1);
	}
}

static void clear_up(int32 unused)
{
	for_each_process(pid) {
		if (strcmp(proctab[pid].prname, "caller") == 0)
			kill(pid);
	}
	for (int32 i = 0; i < OBJECTS; i++) {
		semdelete(semaphores[i]);
		ptdelete(ports[i], NULL);
	}
	for (int32 i = 0; i < PIPES; i++)
		close_pipe(i);
	for (int32 i = 0; i < BLOCKS; i++)
		freemem(blocks[i].start, blocks[i].size);
}

static int32 free_semaphores(void)
{
	int32 count = 0;

	for (sid32 sem = 0; sem < NSEM; sem++)
		count += semtab[sem].sstate == S_FREE;
	return count;
}

shellcmd xsh_stress(int32 nargs, char *args[])
{
	uint32 memory = memlist.mlength;
	int32 spare = free_semaphores(), processes = prcount;
	pid32 pid = create(stirrer, 4096, 5, "stirrer", 0);

	calls_wanted = atoi(args[1]);
	random_state = (uint32)getticks();
	chprio(getpid(), SYSTEM_PRIORITY);
	for (int32 i = 0; i < CROWD; i++)
		crowd[i] = EMPTY;
	for (int32 i = 0; i < OBJECTS; i++) {
		semaphores[i] = semcreate(1);
		ports[i] = ptcreate(2);
		mutex_init(&mutexes[i], NULL, i % 3 == 0 ? MUTEX_BARGING : 0);
	}
	condition_init(&condition, NULL);
	rwlock_init(&rwlock, NULL, pick(3));
	barrier_init(&barrier, NULL, 3);
	masklock_init(&channel_lock, NULL);
	resources_init(&managers[0], NULL, AVOID_DEADLOCK, RESOURCE_KINDS, units);
	resources_init(&managers[1], NULL, DETECT_DEADLOCK, RESOURCE_KINDS, units);
	commander = getpid();
	for (int32 i = 0; i < PIPES; i++)
		open_pipe(i);
	resume(pid);
	while (receive() != (umsg32)pid)
		continue;
	atomically(clear_up, 0);

	breach = breach ?: audit();
	if (memlist.mlength != memory || free_semaphores() != spare || prcount != processes)
		breach = breach ?: "memory, a semaphore or a process was not given back";
	printf("stress: %u calls, %u kills, %u audits: %s\n", calls, kills, audits, breach ?: "ok");
	return breach == NULL ? SHELL_OK : SHELL_ERROR;
}
