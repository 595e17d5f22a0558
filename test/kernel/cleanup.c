/* What is left when a process dies at a bad moment, and ids that are used again. */
#include "harness.h"
#include <mutex.h>
#include <pipe.h>
#include <resources.h>

static const int32 first_kind[] = { 1, 0 }, second_kind[] = { 0, 1 };
static resources_t manager;
static mutex_t lock;
static did32 reading_end, writing_end;
static int32 port;

static void return_holding(int32 unused)
{
	mutex_t own;
	resources_t local_manager;

	mutex_lock(&lock);
	mutex_init(&own, "local", 0);
	mutex_lock(&own);
	resources_init(&local_manager, "local", DETECT_DEADLOCK, 1, first_kind);
	resources_request(&local_manager, first_kind);
}

static void local_locks_end_with_their_process(void)
{
	mutex_init(&lock, "global", 0);
	CHECK(isbadpid(START(return_holding, HIGH, 0)));
	CHECK(lock.abandoned);
	EQUAL(lock.owner, EMPTY);
}

static void hold(mutex_t *mutex)
{
	mutex_lock(mutex);
	receive();
}

/* The block's next user has left the old bytes in it, so only freemem can tell that it is gone. */
static void a_freed_lock_is_not_written(void)
{
	mutex_t *mutex = (mutex_t *)getmem(sizeof *mutex), before;
	pid32 holder;

	mutex_init(mutex, "freed", 0);
	holder = START(hold, HIGH, mutex);
	before = *mutex;
	freemem((char *)mutex, sizeof *mutex);
	EQUAL(getmem(sizeof *mutex), mutex);
	*mutex = before;
	kill(holder);
	EQUAL(mutex->owner, holder);
	freemem((char *)mutex, sizeof *mutex);
}

static void tell_if_refused(mutex_t *mutex)
{
	tell(mutex_lock(mutex) == SYSERR ? 'r' : '?');
}

static void a_lock_may_be_freed_once_it_is_deleted(void)
{
	mutex_t *mutex = (mutex_t *)getmem(sizeof *mutex);

	mutex_init(mutex, "deleted", MUTEX_BARGING);
	mutex_lock(mutex);
	START(tell_if_refused, LOW, mutex);
	sleepms(2);
	mutex_unlock(mutex);
	mutex_delete(mutex);
	memset(mutex, 0, sizeof *mutex);
	freemem((char *)mutex, sizeof *mutex);
	sleepms(2);
	STORY("r");
}

static void close_pipe(void)
{
	close(reading_end);
	close(writing_end);
}

/* How often that number comes up when every pipe is made and closed in turn. */
static int32 times_reused(did32 old_reading_end)
{
	int32 times = 0;

	for (int32 i = 0; i < NPIPES; i++) {
		EQUAL(pipe_create(&reading_end, &writing_end), OK);
		times += reading_end == old_reading_end;
		close_pipe();
	}
	return times;
}

static void a_descriptor_keeps_its_pipe_number(void)
{
	pid32 holder = create(hold, STACK, LOW, "holder", 1, NULL);
	did32 old;

	pipe_create(&reading_end, &writing_end);
	old = reading_end;
	proctab[holder].prdesc[1] = (int16)writing_end;
	close_pipe();
	EQUAL(times_reused(old), 0);
	kill(holder);
	EQUAL(times_reused(old), 1);
}

static void read_once(did32 end)
{
	tell(getc(end) == SYSERR ? 'r' : '?');
}

static void a_woken_reader_keeps_its_pipe_number(void)
{
	did32 old;

	pipe_create(&reading_end, &writing_end);
	old = reading_end;
	START(read_once, LOW, old);
	sleepms(2);
	close_pipe();
	EQUAL(times_reused(old), 0);
	sleepms(2);
	STORY("r");
}

static int32 dispose_slowly(int32 message)
{
	return sleepms(50);
}

static void empty_port(syscall (*how)(int32, int32 (*)()))
{
	how(port, dispose_slowly);
}

static void send_to_port(int32 unused)
{
	tell(ptsend(port, 3) == SYSERR ? 'r' : '?');
}

static void kill_while_emptying(syscall (*how)(int32, int32 (*)()))
{
	port = ptcreate(2);
	ptsend(port, 1);
	ptsend(port, 2);
	START(send_to_port, HIGH, 0);
	kill(START(empty_port, HIGH, how));
	STORY("r");
}

static void a_killed_deleter_leaves_the_port_free(void)
{
	kill_while_emptying(ptdelete);
	EQUAL(porttab[port].ptstate, PT_FREE);
}

static void a_killed_resetter_leaves_the_port_empty(void)
{
	kill_while_emptying(ptreset);
	EQUAL(ptcount(port), 0);
	ptsend(port, 7);
	EQUAL(ptrecv(port), 7);
	ptdelete(port, NULL);
}

static void take_both(int32 patience)
{
	bool patient = patience == FOREVER;

	resources_request(&manager, patient ? first_kind : second_kind);
	sleepms(2);
	resources_timedrequest(&manager, patient ? second_kind : first_kind, patience);
	tell(patient ? 'p' : 'i');
}

static void a_request_that_has_timed_out_is_no_deadlock(void)
{
	pid32 stuck[MAX_CLIENTS];

	resources_init(&manager, "manager", DETECT_DEADLOCK, 2, (int32[]){ 1, 1 });
	START(take_both, LOW, 5);
	START(take_both, LOW, FOREVER);
	sleepms(4);
	EQUAL(resources_deadlocked(&manager, stuck), 2);
	spin_for(6);
	EQUAL(resources_deadlocked(&manager, stuck), 0);
	EQUAL(resources_recover(&manager), EMPTY);
	sleepms(2);
	STORY("ip");
}

process main(void)
{
	RUN(local_locks_end_with_their_process);
	RUN(a_freed_lock_is_not_written);
	RUN(a_lock_may_be_freed_once_it_is_deleted);
	RUN(a_descriptor_keeps_its_pipe_number);
	RUN(a_woken_reader_keeps_its_pipe_number);
	RUN(a_killed_deleter_leaves_the_port_free);
	RUN(a_killed_resetter_leaves_the_port_empty);
	RUN(a_request_that_has_timed_out_is_no_deadlock);
	kprintf("done\n");
	return OK;
}
