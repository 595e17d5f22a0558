/* Contention scope: the same threads on one process, on one each, and on two. */
#include <demo.h>
#include <posix/pthread.h>
#include <processors.h>
#include <stdio.h>
#include <stdlib.h>

#define THREADS 4
#define THREAD_STACK 16384
#define YIELDS 2000 /* by each thread */
#define STEP 100    /* microseconds of work */
#define PAIRS 9
#define ONE_PROCESSOR 1
#define TWO_PROCESSORS 3

static int32 duration;

static struct model {
	int scope, concurrency;
	int32 milliseconds;
} model;

static struct findings {
	uint64 switch_ticks;
	int32 switches, steps, rival_steps, steps_meanwhile, speedup;
	bool lacked_room;
} found;

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static volatile int32 arrived, expected, last_runner;
static volatile bool is_in_call, is_over, is_measuring;
static uint64 first_start, last_end;
static volatile uint32 deadline;
static void (*task)(int32 me);

static void take_turns(int32 me)
{
	for (int32 i = 0; i < YIELDS; i++) {
		__sync_fetch_and_add(&found.switches, last_runner != me);
		last_runner = me;
		pthread_yield();
	}
}

static bool is_before_deadline(void)
{
	return (int32)(deadline - ctr1000) > 0;
}

static void compete(int32 me)
{
	while (is_before_deadline()) {
		demo_work(STEP);
		__sync_fetch_and_add(&found.steps, 1);
	}
}

static void rival(void)
{
	for (;;) {
		demo_work(STEP);
		found.rival_steps += is_before_deadline();
	}
}

/* sleepms is the kernel's call, like a read from a disk. The library cannot step in. */
static void one_blocks(int32 me)
{
	if (me == 0) {
		is_in_call = true;
		sleepms(model.milliseconds);
		is_in_call = false;
		is_over = true;
	}
	while (!is_over) {
		demo_work(STEP);
		__sync_fetch_and_add(&found.steps_meanwhile, is_in_call);
		pthread_yield();
	}
}

static void compute(int32 me)
{
	demo_work(1000 * model.milliseconds / 6);
}

static void *member(void *me)
{
	intmask mask;

	pthread_mutex_lock(&gate);
	pthread_mutex_unlock(&gate);
	__sync_fetch_and_add(&arrived, 1);
	while (arrived < expected)
		pthread_yield();
	mask = disable();
	if (first_start == 0) {
		first_start = getticks();
		deadline = ctr1000 + model.milliseconds;
	}
	restore(mask);
	task((int32)me);
	mask = disable();
	last_end = getticks();
	restore(mask);
	return NULL;
}

/* Returns the ticks from the start of the first thread's task to the end of the last. */
static uint64 run_team(void (*what)(int32), uint32 processors)
{
	pthread_t threads[THREADS] = { 0 };
	pthread_attr_t attributes;

	pthread_attr_init(&attributes);
	pthread_attr_setscope(&attributes, model.scope);
	pthread_attr_setstacksize(&attributes, THREAD_STACK);
	pthread_setconcurrency(model.concurrency);
	setaffinity(getpid(), processors);
	task = what;
	first_start = arrived = expected = is_over = 0;
	pthread_mutex_lock(&gate);
	while (expected < THREADS && !found.lacked_room) {
		if (pthread_create(&threads[expected], &attributes, member, (void *)expected) == 0)
			expected++;
		else
			found.lacked_room = true;
	}
	pthread_mutex_unlock(&gate);
	for (int32 i = 0; i < expected; i++)
		pthread_join(threads[i], NULL);
	return last_end - first_start;
}

static int compare(const void *a, const void *b)
{
	return *(const int32 *)a - *(const int32 *)b;
}

/* In hundredths. The host's speed drifts, so it takes the median of several short pairs of runs. */
static int32 measure_speedup(void)
{
	int32 speedups[PAIRS];

	for (int32 i = 0; i < PAIRS; i++) {
		uint64 alone = run_team(compute, ONE_PROCESSOR);

		speedups[i] = (int32)(100 * alone / (run_team(compute, TWO_PROCESSORS) ?: 1));
	}
	qsort(speedups, PAIRS, sizeof *speedups, compare);
	return speedups[PAIRS / 2];
}

static void measure(void)
{
	pid32 rival_pid;

	found.switch_ticks = run_team(take_turns, ONE_PROCESSOR);

	deadline = ctr1000;
	rival_pid = create(rival, THREAD_STACK, INITPRIO, "rival", 0);
	found.lacked_room |= resume(rival_pid) == SYSERR;
	run_team(compete, ONE_PROCESSOR);
	kill(rival_pid);

	run_team(one_blocks, ONE_PROCESSOR);
	if (cpu_count > 1)
		found.speedup = measure_speedup();
	pthread_setconcurrency(0);
	pthread_detach(pthread_self());
	disable();
	is_measuring = false;
	pthread_exit(NULL);
}

static void await_measurement(void)
{
	while (is_measuring)
		recvtime(model.milliseconds);
}

/* POSIX threads must not be killed, so they are kept out of the demo's job, and are not its
 * workers. After Ctrl-C they finish by themselves. */
static void measure_apart(int scope, int concurrency)
{
	intmask mask;
	pid32 pid;

	await_measurement();
	model = (struct model){ scope, concurrency, duration };
	found = (struct findings){ 0 };
	mask = disable();
	pid = create(measure, THREAD_STACK, INITPRIO, "measure", 0);
	if ((is_measuring = pid != SYSERR)) {
		proctab[pid].job = 0;
		proctab[pid].parent_serial = ~0u;
		resume(pid);
	}
	restore(mask);
	await_measurement();
	demo_require(pid != SYSERR && !found.lacked_room, "processes");
}

static void run(void)
{
	int32 nanoseconds, share, meanwhile, hundredths;
	char speedup[32] = "";

	measure_apart(demo_is("one-to-one") ? PTHREAD_SCOPE_SYSTEM : PTHREAD_SCOPE_PROCESS,
		      demo_is("many-to-many") ? 2 : 1);
	nanoseconds = demo_microseconds(1000 * found.switch_ticks / (found.switches ?: 1));
	share = 100 * found.steps / (found.steps + found.rival_steps ?: 1);
	meanwhile = found.steps_meanwhile * STEP / 1000;
	printf("   a yield to another thread         %5d ns\n", nanoseconds);
	printf("   share against one rival process   %5d %%\n", share);
	printf("   work done during a blocking call  %5d ms\n", meanwhile);
	if (cpu_count > 1) {
		hundredths = found.speedup;
		printf("   speed-up on two processors        %2d.%02d\n", hundredths / 100,
		       hundredths % 100);
		snprintf(speedup, sizeof speedup, ", speed-up %d.%02d", hundredths / 100,
			 hundredths % 100);
	} else {
		printf("   speed-up on two processors        needs --cpus 2\n");
	}
	demo_result("switch %d ns, share %d%%, %d ms while blocked%s", nanoseconds, share,
		    meanwhile, speedup);
}

DEMO(scope, "scope", "threads on one process, on one each, and on a few",
     "Four POSIX threads run on one process, on four, and on two. The kernel shares\n"
     "out time, blocks, and uses processors by the process. The speed-up needs\n"
     "--cpus 2 and two free host cores. --seed spoils it, and slows kernel switches.",
     VARIANTS({ "many-to-one", "process scope, with a concurrency of 1", run },
	      { "one-to-one", "system scope: a process for each thread", run },
	      { "many-to-many", "process scope, with a concurrency of 2", run }),
     OPTIONS({ "ms", &duration, 60, 20, 400, "for the contest with the rival, and for the call" }));
