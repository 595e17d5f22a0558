/* The gantt command. */
#include "gantt.h"
#include <shell.h>
#include <switches.h>

static void compare_all(const struct policy_settings *settings)
{
	const struct policy *policy;

	printf("%-12s %8s %11s %9s %12s %9s\n", "policy", "waiting", "turnaround", "response",
	       "utilization", "switches");
	for (int32 i = 0; (policy = policy_at(i)) != NULL; i++) {
		struct figures figures;

		run_exercise(policy, settings);
		figures = figures_of_run();
		printf("%-12s %5d.%02d %8d.%02d %6d.%02d %8d.%02d%% %9d\n", policy->name,
		       HUNDREDTHS(figures.waiting), HUNDREDTHS(figures.turnaround),
		       HUNDREDTHS(figures.response), HUNDREDTHS(figures.utilization),
		       figures.switches);
	}
}

static shellcmd gantt(int32 nargs, char *args[])
{
	const struct policy *policy = policy_named(args[1]);
	struct policy_settings settings = default_settings;
	struct pager pager = { 0 };

	if (policy == NULL && strcmp(args[1], "all") != 0)
		return command_error("gantt: there is no policy \"%s\"; sched lists them", args[1]);
	if (MULTIPROCESSOR)
		return command_error("gantt: " ONE_PROCESSOR_ONLY);
	if (!demo_begin())
		return command_error("gantt: a demo or another gantt is still running");
	exercise.count = 0;
	for (char **word = args + 2; *word != NULL; word++) {
		if (**word != '-')
			add_job(*word);
		else if (!parse_policy_option("gantt", &word, &settings))
			return SHELL_ERROR;
	}
	if (exercise.count == 0)
		return command_error("gantt: give at least one job, as in P1:0:24");
	if (policy == NULL) {
		compare_all(&settings);
		return SHELL_OK;
	}
	run_exercise(policy, &settings);
	print_chart(&pager);
	pager_printf(&pager, "\n");
	print_jobs(&pager);
	return SHELL_OK;
}

COMMAND(gantt, "POLICY [-q QUANTUM] NAME:ARRIVAL:BURST[:RANK]...",
	"run a scheduling exercise, and draw it\n"
	"Rank 1 is the most urgent. BURST may alternate CPU and I/O, as in 4,3,2.\n"
	"POLICY all compares them. It takes sched's settings too.",
	gantt, 1, ANY_NUMBER, .suggest = policy_name_at);
