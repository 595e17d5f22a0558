/* ps prints the process table once, and top prints it every second. */
#include <console.h>
#include <inspect.h>
#include <pager.h>
#include <processors.h>
#include <shell.h>
#include <stdlib.h>
#include <xinu.h>

#define POLL_MS 50
#define WAITS_COLUMN 51

/* The brief form leaves out the response time and the turnaround. */
static void print_usage_header(struct pager *pager, bool brief)
{
	pager_printf(pager, " %6s %6s", "cpu", "ready");
	if (!brief)
		pager_printf(pager, " %5s %7s", "resp", "turn");
	pager_printf(pager, " %6s %6s", "vol", "invol");
	if (cpu_count > 1)
		pager_printf(pager, " %2s %6s", "on", "moves");
}

static void print_usage_of(struct pager *pager, pid32 pid, const struct procent *entry, bool brief)
{
	pager_printf(pager, " %6u %6u", entry->usage.cpu_ms, entry->usage.ready_ms);
	if (!brief)
		pager_printf(pager, " %5u %7u", entry->usage.response_ms,
			     ctr1000 - entry->usage.born_at);
	pager_printf(pager, " %6u %6u", entry->usage.voluntary, entry->usage.involuntary);
	if (cpu_count > 1)
		pager_printf(pager, " %2d %6u", cpu_of(pid), migrations_of(pid));
}

static void print_states(struct pager *pager, bool with_usage)
{
	pager_printf(pager, "%3s %-15s %-6s %5s %4s %11s", "pid", "name", "state", "prio", "ppid",
		     "stack used");
	if (with_usage)
		print_usage_header(pager, false);
	pager_printf(pager, "  waits on\n");
	for_each_process(pid) {
		char description[DESCRIPTION_SIZE];
		struct procent entry = proctab[pid];
		const char *stack_pointer = pid == currpid ? description : entry.prstkptr;

		describe_wait(pid, description);
		pager_printf(pager, "%3d %-15s %-6s %5d %4d %5d/%-5u", pid, entry.prname,
			     state_name(entry.prstate), entry.prprio, entry.prparent,
			     (int32)(entry.prstkbase - stack_pointer), entry.prstklen);
		if (with_usage)
			print_usage_of(pager, pid, &entry, false);
		pager_printf(pager, "%s%s\n", description[0] != '\0' ? "  " : "", description);
	}
}

static void print_usages(struct pager *pager)
{
	pager_printf(pager, "\n%3s %-15s", "pid", "name");
	print_usage_header(pager, false);
	pager_printf(pager, "\n");
	for_each_process(pid) {
		struct procent entry = proctab[pid];

		pager_printf(pager, "%3d %-15s", pid, entry.prname);
		print_usage_of(pager, pid, &entry, false);
		pager_printf(pager, "\n");
	}
}

/* A terminal is too narrow for all the columns, so there they make two tables. */
static shellcmd ps(int32 nargs, char *args[])
{
	struct pager pager = { .indent = WAITS_COLUMN };

	print_states(&pager, !output_is_on_screen());
	if (output_is_on_screen())
		print_usages(&pager);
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
	struct pager pager = { 0 };
	bool brief = output_is_on_screen();

	pager_printf(&pager, "up %u s, %d processes, policy %s\n", clktime, prcount,
		     current_policy->name);
	pager_printf(&pager, "%3s %-15s %-6s %5s %4s", "pid", "name", "state", "prio", "%cpu");
	print_usage_header(&pager, brief);
	pager_printf(&pager, "\n");
	for (const struct sample *sample = samples; sample < samples + NPROC; sample++) {
		struct procent entry = proctab[sample->pid];

		if (entry.prstate == PR_FREE || rows-- <= 0)
			continue;
		pager_printf(&pager, "%3d %-15s %-6s %5d %4u", sample->pid, entry.prname,
			     state_name(entry.prstate), entry.prprio,
			     100 * sample->recent / interval);
		print_usage_of(&pager, sample->pid, &entry, brief);
		pager_printf(&pager, "\n");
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
	bool live = output_is_on_screen() && console_is_interactive() && stdin == CONSOLE;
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

COMMAND(top, "[-n FRAMES]", "show which processes use the processor, each second" USAGE_COLUMNS,
	top, 0, 2);
