/* Draws the trace on the console, with one lane for each process. */
#include <clock.h>
#include <console.h>
#include <pager.h>
#include <processors.h>
#include <stdio.h>
#include <string.h>
#include <trace.h>
#include <x86/mask.h>

#define LABEL_WIDTH 15
#define COLUMNS 54
#define HEADING_ROWS 3 /* the time axis, and up to two warnings */

enum activity {
	ABSENT,
	RUNNING,
	READY,
	BLOCKED,
	ASLEEP,
	PARTLY_RUNNING,
	ACTIVITIES
};

static const struct {
	char mark;
	const char *meaning;
	int32 colour;
} looks[ACTIVITIES] = {
	[ABSENT] = { ' ', NULL, 0 },	  [RUNNING] = { '#', "running", 32 },
	[READY] = { '-', "ready", 33 },	  [BLOCKED] = { '.', "blocked", 31 },
	[ASLEEP] = { 'z', "asleep", 34 }, [PARTLY_RUNNING] = { '+', "partly running", 36 },
};

struct window {
	uint32 first, end;  /* records */
	uint64 start, step; /* the time at the left edge, and of a column */
};

#define for_each_record(record, window) \
	for (uint32 index = (window)->first; \
	     index != (window)->end && (record = &trace.records[index % TRACE_RECORDS]); index++)

static enum activity activity_after(const struct trace_record *record)
{
	if (record->kind == TRACE_BLOCK)
		return record->value == PR_SLEEP || record->value == PR_RECTIM ? ASLEEP : BLOCKED;
	return record->kind == TRACE_RUN ? RUNNING : record->kind == TRACE_READY ? READY : ABSENT;
}

static void print_mark(enum activity activity, char mark)
{
	if (console_is_terminal() && activity != ABSENT)
		kprintf("\033[%dm%c\033[0m", looks[activity].colour, mark);
	else
		kputc(mark);
}

/* A column shows "running" if the process ran at all in it, because that is what a reader looks
 * for. */
static enum activity summarize(const uint64 spent[ACTIVITIES], uint64 step)
{
	enum activity most = ABSENT;

	if (spent[RUNNING] > 0)
		return spent[RUNNING] >= step - step / 4 ? RUNNING : PARTLY_RUNNING;
	for (enum activity activity = READY; activity <= ASLEEP; activity++) {
		if (spent[activity] > spent[most])
			most = activity;
	}
	return most;
}

struct pen {
	uint64 time, spent[ACTIVITIES];
	int32 column, cpu;
	enum activity activity;
};

static void draw_until(struct pen *pen, const struct window *window, uint64 time)
{
	while (pen->column < COLUMNS && pen->time < time) {
		uint64 edge = window->start + (pen->column + 1) * window->step;
		uint64 stop = time < edge ? time : edge;

		pen->spent[pen->activity] += stop - pen->time;
		pen->time = stop;
		if (stop == edge) {
			enum activity shown = summarize(pen->spent, window->step);

			print_mark(shown, shown == RUNNING && pen->cpu > 0
						  ? (char)('0' + pen->cpu - 1)
						  : looks[shown].mark);
			memset(pen->spent, 0, sizeof pen->spent);
			pen->column++;
		}
	}
}

/* The pid tells it from others of that name in its job. */
static void print_label(const struct trace_subject *process)
{
	char pid[12] = "", label[LABEL_WIDTH + 1];

	for (uint32 i = 0; i < trace.subject_count; i++) {
		const struct trace_subject *other = &trace.subjects[i];

		if (other != process && other->job == process->job &&
		    strcmp(other->name, process->name) == 0)
			snprintf(pid, sizeof pid, "#%d", process->id);
	}
	snprintf(label, sizeof label, "%.*s%s", LABEL_WIDTH - (int)strlen(pid), process->name, pid);
	kprintf("%-*s |", LABEL_WIDTH, label);
}

static void draw_lane(uint16 subject, const struct window *window)
{
	struct pen pen = { window->start };
	const struct trace_record *record;
	int32 turns = 0;

	print_label(&trace.subjects[subject]);
	for_each_record(record, window) {
		if (record->subject != subject || record->kind > TRACE_EXIT)
			continue;
		draw_until(&pen, window, record->time);
		pen.activity = activity_after(record);
		turns += record->kind == TRACE_RUN;
		pen.cpu = record->kind == TRACE_RUN ? record->cpu : pen.cpu;
	}
	draw_until(&pen, window, ~0ULL);
	kprintf("| %5d\n", turns);
}

static bool is_in_job(uint16 subject, int32 job)
{
	return subject != NO_SUBJECT && trace.subjects[subject].job == job;
}

static void draw_window(struct pager *pager, struct window *window, int32 job)
{
	const struct trace_record *record;
	uint64 end = 0;
	uint32 hundredths;

	for_each_record(record, window) {
		if (is_in_job(record->subject, job)) {
			window->start = end == 0 ? record->time : window->start;
			end = record->time;
		}
	}
	window->step = (end - window->start) / COLUMNS + 1;
	hundredths = 100 * (end - window->start) * (ctr1000 + 1) / getticks();
	kprintf("%*s 0%*u.%02u ms turns\n", LABEL_WIDTH, "", COLUMNS - 5, hundredths / 100,
		hundredths % 100);
	for (uint16 subject = 0; subject < trace.subject_count; subject++) {
		if (is_in_job(subject, job) && pager_make_room(pager))
			draw_lane(subject, window);
	}
}

void trace_draw(uint32 first_record, int32 job)
{
	intmask mask = disable();
	struct window window = { first_record, trace.written };
	struct pager pager = { .rows = HEADING_ROWS };

	console_fresh_line();
	if (window.end - window.first > TRACE_RECORDS) {
		window.first = window.end - TRACE_RECORDS;
		kprintf("trace: the ring overflowed; the first %u events are lost\n",
			window.first - first_record);
	}
	if (trace.subjects_ran_out)
		kprintf("trace: the table of names overflowed; later processes are not shown\n");
	draw_window(&pager, &window, job);
	for (enum activity activity = RUNNING; activity < ACTIVITIES; activity++) {
		print_mark(activity,
			   activity == RUNNING && cpu_count > 1 ? '0' : looks[activity].mark);
		kprintf(" %s%s",
			activity == RUNNING && cpu_count > 1 ? "running on that processor"
							     : looks[activity].meaning,
			activity < ACTIVITIES - 1 ? "   " : "\n");
	}
	for (uint16 subject = 0; subject < trace.subject_count; subject++) {
		if (trace.subjects[subject].id == ADDED_STATE_ID)
			kprintf("%c also stands for state %s\n", looks[BLOCKED].mark,
				trace.subjects[subject].name);
	}
	restore(mask);
}
