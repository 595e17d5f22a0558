/* Readers and writers. */
#include <demo.h>
#include <rwlock.h>

static int32 readers, writers, duration;
static rwlock_t lock;
static uint32 start;

static struct role {
	int32 inside, turns;
	uint32 total_wait, longest_wait;
} reading, writing;
static int32 clashes;

static void use_data(struct role *role, uint32 asked_at);

static void reader(int32 me)
{
	sleepms(2 * me + 1);
	while (ctr1000 - start < (uint32)duration) {
		uint32 asked_at = ctr1000;

		rwlock_read(&lock);
		use_data(&reading, asked_at);
		rwlock_unlock(&lock);
	}
}

static void writer(int32 me)
{
	sleepms(2 * me + 10);
	while (ctr1000 - start < (uint32)duration) {
		uint32 asked_at = ctr1000;

		rwlock_write(&lock);
		use_data(&writing, asked_at);
		rwlock_unlock(&lock);
		sleepms(1);
	}
}

static void use_data(struct role *role, uint32 asked_at)
{
	intmask mask = disable();
	uint32 waited = ctr1000 - asked_at;

	role->turns++;
	role->total_wait += waited;
	if (waited > role->longest_wait)
		role->longest_wait = waited;
	role->inside++;
	clashes += writing.inside > 0 && writing.inside + reading.inside > 1;
	sleepms(5);
	role->inside--;
	restore(mask);
}

static void print_role(const char *name, const struct role *role)
{
	printf("   %s: %3d turns, waiting %3u ms on average and %3u ms at most\n", name,
	       role->turns, role->total_wait / (role->turns ?: 1), role->longest_wait);
}

static void run(void)
{
	const char *verdict = "nobody starved";

	rwlock_init(&lock, "data",
		    demo_is("fair")	       ? RWLOCK_FAIR
		    : demo_is("readers-first") ? RWLOCK_READERS_FIRST
					       : RWLOCK_WRITERS_FIRST);
	reading = writing = (struct role){ 0 };
	clashes = 0;
	start = ctr1000;
	for (int32 me = 0; me < readers; me++)
		demo_spawn(reader, INITPRIO, "reader%d", me);
	for (int32 me = 0; me < writers; me++)
		demo_spawn(writer, INITPRIO, "writer%d", me);
	demo_join();
	print_role("readers", &reading);
	print_role("writers", &writing);
	if (2 * writing.longest_wait > (uint32)duration)
		verdict = "writers starved";
	if (2 * reading.longest_wait > (uint32)duration)
		verdict = "readers starved";
	demo_result("%s, longest waits %u ms to read and %u ms to write",
		    clashes > 0 ? "a writer was not alone" : verdict, reading.longest_wait,
		    writing.longest_wait);
}

DEMO(readers_writers, "readers-writers", "who starves under each reader-writer policy",
     "Readers overlap, so the data is never free unless new readers are held back.\n"
     "Compare the longest waits; one as long as the run is starvation.",
     VARIANTS({ "readers-first", "a reader waits only for an active writer", run },
	      { "writers-first", "a reader waits for waiting writers too", run },
	      { "fair", "in order of arrival", run }),
     OPTIONS({ "readers", &readers, 3, 1, 20, "how many read" },
	     { "writers", &writers, 2, 1, 20, "how many write" },
	     { "ms", &duration, 200, 60, 3000, "for how long" }));
