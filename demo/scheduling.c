/* Three lessons in scheduling. Each variant is a policy, run on the same jobs. */
#include "gantt/gantt.h"

static int32 quantum, long_burst;

static void run_under(const char *policy, const char *const jobs[])
{
	struct policy_settings settings = default_settings;

	settings.quantum = quantum;
	for (exercise.count = 0; *jobs != NULL; jobs++)
		add_job(*jobs);
	exercise.jobs[0].bursts[0] = long_burst;
	run_exercise(policy_named(policy), &settings);
	print_chart(&(struct pager){ 0 });
}

static void run_convoy(void)
{
	int32 waiting = 0;

	run_under(demo_variant_name(),
		  (const char *[]){ "cpu:0:1,2,30,2,30", "io1:0:1,3,1,3,1", "io2:0:1,3,1,3,1",
				    "io3:0:1,3,1,3,1", NULL });
	for (int32 i = 1; i < exercise.count; i++)
		waiting += exercise.jobs[i].waiting;
	demo_result("an I/O-bound job waited %d ms on average", waiting / (exercise.count - 1));
}

#define LESSON_OPTIONS(length) \
	OPTIONS({ "quantum", &quantum, 4, 1, 100, "milliseconds, where the policy has one" }, \
		{ "burst", &long_burst, length, 1, 1000, "the first job's first burst" })

DEMO(fcfs_convoy, "fcfs-convoy", "I/O-bound jobs queue up behind one CPU-bound job",
     "Three jobs need the processor for a moment between I/Os. Under first come, first\n"
     "served, each such moment costs them a whole burst of the CPU-bound job.",
     VARIANTS({ "fcfs", "nobody is preempted", run_convoy },
	      { "rr", "the long burst is cut into quanta", run_convoy }),
     LESSON_OPTIONS(30));

static void run_aging(void)
{
	run_under(demo_variant_name(), (const char *[]){ "urgent:0:1:1", "lowly:0:8:4", NULL });
	demo_result("the lowly job first ran at %d ms and finished at %d ms",
		    exercise.jobs[1].first_run, exercise.jobs[1].finish);
}

DEMO(aging, "aging", "waiting raises a priority, so nobody starves",
     "A lowly job is three ranks below an urgent one. With aging it gains a rank for\n"
     "each 10 ms that it waits, and gets a turn while the urgent one is still going.",
     VARIANTS({ "priority", "fixed priorities", run_aging },
	      { "aging", "priorities that rise", run_aging }),
     LESSON_OPTIONS(120));

static void run_feedback(void)
{
	run_under(demo_variant_name(),
		  (const char *[]){ "long:0:1", "longer:0:70", "typist:30:1,9,1,9,1,9,1", NULL });
	demo_result("the typist waited %d ms, with %d switches in all", exercise.jobs[2].waiting,
		    figures_of_run().switches);
}

DEMO(mlfq, "mlfq", "feedback queues tell interactive jobs from long ones",
     "The long jobs sink through the 8 ms and 16 ms queues to first come, first served.\n"
     "The typist never uses a whole quantum, stays on top, and never waits for them.",
     VARIANTS({ "rr", "one queue for all", run_feedback },
	      { "mlfq", "three queues", run_feedback }),
     LESSON_OPTIONS(60));
