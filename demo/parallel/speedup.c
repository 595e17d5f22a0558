/* The same work on one processor, and on all. */
#include <demo.h>
#include <processors.h>

static int32 work;

static void worker(int32 sharers)
{
	demo_work(1000 * work / sharers);
}

static int32 microseconds_on(int32 processors)
{
	uint64 start = getticks();

	for (int32 cpu = 0; cpu < processors; cpu++)
		demo_spawn(worker, INITPRIO, "worker", processors);
	demo_join();
	return demo_microseconds(getticks() - start);
}

static void run(void)
{
	int32 alone = microseconds_on(1), hundredths = 100;

	printf("   1 processor:  %5d ms\n", alone / 1000);
	for (int32 processors = 2; processors <= cpu_count; processors++) {
		int32 together = microseconds_on(processors);

		hundredths = (int32)(100LL * alone / together);
		printf("   %d processors: %5d ms\n", processors, together / 1000);
	}
	demo_result("%d.%02d times as fast on %d processors", hundredths / 100, hundredths % 100,
		    cpu_count);
}

DEMO(speedup, "speedup", "work that shares nothing goes faster on more processors",
     "The same work is split among more and more processors. The gain ends at the\n"
     "number of free cores that the host has, and with --seed there is none.",
     VARIANTS({ .run = run }), OPTIONS({ "ms", &work, 600, 10, 10000, "of work in all" }),
     .is_parallel = true);
