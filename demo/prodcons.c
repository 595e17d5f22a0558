/* Producers and consumers around a bounded buffer. */
#include "support/items.h"
#include "support/steps.h"
#include <inspect.h>
#include <monitor.h>
#include <pipe.h>

#define MAX_SLOTS 32
#define ROWS_SHOWN 40

static int32 slots;
static volatile int32 buffer[MAX_SLOTS], in, out, count;
static sid32 empty, full, mutex, consumer_mutex;

static void draw(const char *deed, int32 item);

static void store(int32 item)
{
	buffer[in++ % slots] = item;
	draw("puts ", item);
}

static int32 fetch(void)
{
	int32 item = buffer[out++ % slots];

	draw("takes", item);
	return item;
}

static void semaphores_put(int32 item)
{
	wait(empty);
	wait(mutex);
	store(item);
	signal(mutex);
	signal(full);
}

/* The consumers take the producers' mutex, or one of their own. */
static int32 semaphores_take(void)
{
	int32 item;

	wait(full);
	wait(consumer_mutex);
	item = fetch();
	signal(consumer_mutex);
	signal(empty);
	return item;
}

static void add_to_count(int32 amount)
{
	int32 value = count;

	demo_linger();
	count = value + amount;
}

static void unsynchronized_put(int32 item)
{
	while (count >= slots)
		continue;
	store(item);
	add_to_count(+1);
}

static int32 unsynchronized_take(void)
{
	int32 item;

	while (count <= 0)
		continue;
	item = fetch();
	add_to_count(-1);
	return item;
}

static void unguarded_put(int32 item)
{
	wait(empty);
	store(item);
	signal(full);
}

static int32 unguarded_take(void)
{
	int32 item;

	wait(full);
	item = fetch();
	signal(empty);
	return item;
}

static int32 swapped_take(void)
{
	int32 item;

	wait(mutex);
	wait(full);
	item = fetch();
	signal(mutex);
	signal(empty);
	return item;
}

static monitor_t monitor;

static void monitor_put(int32 item)
{
	monitor_enter(&monitor);
	while (in - out == slots)
		monitor_wait(&monitor);
	store(item);
	monitor_notify_all(&monitor);
	monitor_exit(&monitor);
}

static int32 monitor_take(void)
{
	int32 item;

	monitor_enter(&monitor);
	while (in == out)
		monitor_wait(&monitor);
	item = fetch();
	monitor_notify_all(&monitor);
	monitor_exit(&monitor);
	return item;
}

static int32 port;

static void port_put(int32 item)
{
	ptsend(port, item);
}

static int32 port_take(void)
{
	return (int32)ptrecv(port);
}

static did32 reading_end, writing_end;

static void pipe_put(int32 item)
{
	write(writing_end, (char *)&item, sizeof item);
}

static int32 pipe_take(void)
{
	int32 item = SYSERR;

	read(reading_end, (char *)&item, sizeof item);
	return item;
}

/* The rest of this file sets up the variants and draws the buffer. */

static int32 rows_left;
static bool on_screen;

static void draw(const char *deed, int32 item)
{
	if (on_screen)
		steps_record(in, out);
	if (rows_left-- <= 0)
		return;
	printf("   %-10s %s %2d.%-3d [", proctab[currpid].prname, deed, PRODUCER_OF(item),
	       NUMBER_OF(item));
	for (int32 slot = 0; slot < slots; slot++)
		putchar((slot - out % slots + slots) % slots < in - out ? '#' : '.');
	printf("]  empty %2d  full %2d  mutex %2d\n", semcount(empty), semcount(full),
	       semcount(mutex));
}

static void prepare(void)
{
	in = out = count = 0;
	on_screen = output_is_on_screen();
	rows_left = demo_is("semaphores") && !on_screen ? ROWS_SHOWN : 0;
	empty = demo_semaphore(slots, "empty");
	full = demo_semaphore(0, "full");
	mutex = demo_semaphore(1, "mutex");
	consumer_mutex = demo_is("two-mutexes") ? demo_semaphore(1, "consumer_mutex") : mutex;
}

/* On a terminal, the picture has a row for each of the first few of empty, full and mutex. */
static void pass_and_draw(void (*put)(int32), int32 (*take)(void), uint32 manner,
			  int32 semaphores_used)
{
	const sid32 semaphores[] = { empty, full, mutex };

	if (!on_screen) {
		pass_items(put, take, manner);
		return;
	}
	steps_begin(slots);
	for (int32 i = 0; i < semaphores_used; i++)
		steps_follow(semaphores[i]);
	if (semaphores_used > 0) {
		printf("Each consumer rests after its first item, so that the buffer can fill.\n");
		manner |= CONSUMERS_REST;
	}
	pass_items(put, take, manner);
	steps_draw();
}

static void run_semaphores(void)
{
	prepare();
	pass_and_draw(semaphores_put, semaphores_take, 0, 3);
}

static void print_waiters(sid32 sem)
{
	struct pager pager = { .indent = 6 };

	if (semcount(sem) >= 0)
		return;
	pager_printf(&pager, "   waiting for %s:", given_semaphore_name(sem));
	for_each_process(pid) {
		if (proctab[pid].prstate == PR_WAIT && proctab[pid].prsem == sem)
			pager_printf(&pager, " %s", proctab[pid].prname);
	}
	pager_printf(&pager, "\n");
}

static void run_swapped(void)
{
	prepare();
	pass_items(semaphores_put, swapped_take, 0);
	if (on_screen) {
		print_waiters(full);
		print_waiters(mutex);
		print_waiters(empty);
	}
}

static void run_unsynchronized(void)
{
	prepare();
	pass_and_draw(unsynchronized_put, unsynchronized_take, 0, 0);
	printf("   count is %d, and the buffer holds %d\n", count, in - out);
}

static void run_unguarded(void)
{
	prepare();
	pass_and_draw(unguarded_put, unguarded_take, ONE_OF_EACH, 2);
}

static void run_monitor(void)
{
	prepare();
	monitor_init(&monitor, "buffer");
	pass_and_draw(monitor_put, monitor_take, 0, 0);
}

static void delete_port(int32 id)
{
	ptdelete(id, NULL);
}

static void run_port(void)
{
	demo_require((port = ptcreate(slots)) != SYSERR, "ports");
	demo_at_end(delete_port, port);
	pass_items(port_put, port_take, 0);
}

static void close_end(did32 end)
{
	close(end);
}

static void run_pipe(void)
{
	demo_require(pipe_create(&reading_end, &writing_end) == OK, "pipes");
	demo_at_end(close_end, reading_end);
	demo_at_end(close_end, writing_end);
	pass_items(pipe_put, pipe_take, 0);
}

DEMO(prodcons, "prodcons", "producers and consumers share a bounded buffer",
     "Producers wait on empty, consumers on full, and both take mutex to touch the\n"
     "buffer. A negative count is the number of processes that are waiting.",
     VARIANTS({ "semaphores", "empty, full and mutex", run_semaphores },
	      { "unsynchronized", "spin on a shared count", run_unsynchronized },
	      { "two-semaphores", "no mutex, so one producer and one consumer", run_unguarded },
	      { "two-mutexes", "one for the producers, one for the consumers", run_semaphores },
	      { "swapped", "consumers take mutex before full", run_swapped },
	      { "monitor", "wait and notify all", run_monitor },
	      { "port", "the kernel's own bounded buffer", run_port },
	      { "pipe", "a bounded buffer of bytes", run_pipe }),
     OPTIONS({ "producers", &traffic.producers, 2, 1, NPROC, "how many produce" },
	     { "consumers", &traffic.consumers, 2, 1, NPROC, "how many consume" },
	     { "items", &traffic.items, 6, 1, 10000, "how many each producer makes" },
	     { "slots", &slots, 4, 1, MAX_SLOTS, "the buffer's size" }));
