/* The process table, once or live. */
#include <console.h>
#include <inspect.h>
#include <processors.h>
#include <shell.h>
#include <stdlib.h>
#include <xinu.h>

#define POLL_MS 50

static void print_usage_header(void)
{
	printf(" %6s %6s %5s %7s %6s %6s", "cpu", "ready", "resp", "turn", "vol", "invol");
	if (cpu_count > 1)
		printf(" %2s %6s", "on", "moves");
}

static void print_usage_of(pid32 pid, const struct procent *entry)
{
	printf(" %6u %6u %5u %7u %6u %6u", entry->usage.cpu_ms, entry->usage.ready_ms,
	       entry->usage.response_ms, ctr1000 - entry->usage.born_at, entry->usage.voluntary,
	       entry->usage.involuntary);
	if (cpu_count > 1)
		printf(" %2d %6u", cpu_of(pid), migrations_of(pid));
}

static shellcmd ps(int32 nargs, char *args[])
{
	printf("%3s %-15s %-6s %5s %4s %11s", "pid", "name", "state", "prio", "ppid", "stack used");
	print_usage_header();
	printf("  waits on\n");
	for_each_process(pid) {
		char description[DESCRIPTION_SIZE];
		struct procent entry = proctab[pid];
		const char *stack_pointer = pid == currpid ? description : entry.prstkptr;

		describe_wait(pid, description);
		printf("%3d %-15s %-6s %5d %4d %5d/%-5u", pid, entry.prname,
		       state_name(entry.prstate), entry.prprio, entry.prparent,
		       (int32)(entry.prstkbase - stack_pointer), entry.prstklen);
		print_usage_of(pid, &entry);
		printf("%s%s\n", description[0] != '\0' ? "  " : "", description);
	}
	return SHELL_OK;
}

#define USAGE_COLUMNS \
	"\nin milliseconds: cpu time, ready time, response time, and turnaround so far;" \
	"\nthen the voluntary and involuntary switches; with several processors," \
	"\nthe one that it is or was on, and its migrations"

COMMAND(ps, NULL, "list the processes" USAGE_COLUMNS, ps);

struct sample {
	pid32 pid;
	uint32 serial, cpu_ms, recent;
};

static int by_recent_use(const void *a, const void *b)
{
	const struct sample *first = a, *second = b;

	return (int)(second->recent - first->recent) ?: first->pid - second->pid;
}

static void take_samples(struct sample samples[NPROC])
{
	for (struct sample *sample = samples; sample < samples + NPROC; sample++) {
		const struct procent *entry = &proctab[sample->pid];

		sample->recent = entry->usage.cpu_ms -
				 (sample->serial == entry->serial ? sample->cpu_ms : 0);
		sample->serial = entry->serial;
		sample->cpu_ms = entry->usage.cpu_ms;
	}
	qsort(samples, NPROC, sizeof samples[0], by_recent_use);
}

static void draw_top(const struct sample samples[NPROC], uint32 interval, int32 rows)
{
	printf("up %u s, %d processes, policy %s\n", clktime, prcount, current_policy->name);
	printf("%3s %-15s %-6s %5s %4s", "pid", "name", "state", "prio", "%cpu");
	print_usage_header();
	printf("\n");
	for (const struct sample *sample = samples; sample < samples + NPROC; sample++) {
		struct procent entry = proctab[sample->pid];

		if (entry.prstate == PR_FREE || rows-- <= 0)
			continue;
		printf("%3d %-15s %-6s %5d %4u", sample->pid, entry.prname,
		       state_name(entry.prstate), entry.prprio, 100 * sample->recent / interval);
		print_usage_of(sample->pid, &entry);
		printf("\n");
	}
}

/* False if a key is pressed meanwhile. */
static bool pause_for(int32 milliseconds, bool watch_keys)
{
	for (; milliseconds > 0; milliseconds -= POLL_MS) {
		sleepms(POLL_MS);
		if (watch_keys && control(CONSOLE, TC_ICHARS, 0, 0) > 0) {
			getc(CONSOLE);
			return false;
		}
	}
	return true;
}

static shellcmd top(int32 nargs, char *args[])
{
	bool live = console_is_terminal() && console_is_interactive() && stdin == CONSOLE &&
		    stdout == CONSOLE;
	int32 frames = live ? MAXKEY : 1;
	struct sample samples[NPROC];

	if (nargs > 1 && (nargs != 3 || strcmp(args[1], "-n") != 0))
		return command_error("top: the only option is -n FRAMES");
	if (nargs > 1 && !parse_number("top", args[2], 1, MAXKEY, &frames))
		return SHELL_ERROR;
	if (live) {
		control(CONSOLE, TC_MODEK, 0, 0);
		control(CONSOLE, TC_NOECHO, 0, 0);
	}
	for (pid32 pid = 0; pid < NPROC; pid++)
		samples[pid] = (struct sample){ pid };
	take_samples(samples);
	for (int32 frame = 0; frame < frames; frame++) {
		uint32 start = ctr1000;

		if (!pause_for(frame == 0 ? 200 : 1000, live))
			break;
		take_samples(samples);
		if (live)
			printf("\033[H\033[2Jany key leaves; ");
		draw_top(samples, ctr1000 - start, live ? 20 : NPROC);
	}
	return SHELL_OK;
}

COMMAND(top, "[-n FRAMES]", "show who uses the processor, each second" USAGE_COLUMNS, top, 0, 2);
