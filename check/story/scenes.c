/* Ties each row of the table to its moment in the trace, and follows the table's variables through
 * the rows that are hidden too. */
#include <check/stepping/output.h>
#include <check/stepping/positions.h>
#include <check/story/fields.h>
#include <check/story/mark.h>
#include <check/story/scenes.h>
#include <check/story/wording.h>
#include <debug/trace/details.h>
#include <driver/tty.h>
#include <semaphore.h>
#include <trace.h>

#define MOST_VARIABLES 64
#define VALUE_SIZE 24

static struct watched {
	const struct row *first;
	const struct row *unsent; /* the latest access, if the host has not heard of it */
	bool has_start;
} variables[MOST_VARIABLES];
static int32 variable_count;

static char remark[1024];
static uint32 remark_length;

bool __check_switch_hooks(bool are_on)
{
	bool were_on = hooks_are_on;

	hooks_are_on = are_on;
	return were_on;
}

static bool is_step(const struct row *row)
{
	return !row->is_hidden && row->kind != ROW_LOOP;
}

static struct watched *watched_in(const struct row *row)
{
	for (int32 i = 0; row->kind == ROW_ACCESS && i < variable_count; i++) {
		const struct hook *known = &variables[i].first->hook;

		if (known->address == row->hook.address && known->size == row->hook.size)
			return &variables[i];
	}
	return NULL;
}

/* With store buffers, a process may see a value that memory does not hold. */
static bool shows_memory(const struct row *row)
{
	if (!options.has_buffers)
		return true;
	return row_writes(row) &&
	       (row->buffering.kind == NOT_LATE || row->buffering.kind == ARRIVES);
}

/* Sends the value after that access, or the one before it if step is EMPTY. */
static void record_value(const struct watched *variable, const struct row *access, int32 step)
{
	char name[LABEL_SIZE], before[VALUE_SIZE], after[VALUE_SIZE];
	struct row named = *variable->first;

	named.before = access->before;
	named.after = access->after;
	show_values(&named, name, before, after);
	record_text("values", "");
	record_text("values.name", name);
	record_text("values.value", step == EMPTY ? before : after);
	if (step != EMPTY)
		record_number("values.step", step);
}

static void record_first_values(void)
{
	for_each_row(row) {
		if (is_step(row) && row->kind == ROW_ACCESS && watched_in(row) == NULL &&
		    variable_count < MOST_VARIABLES)
			variables[variable_count++].first = row;
	}
	for_each_row(row) {
		struct watched *variable = watched_in(row);

		if (variable != NULL && !variable->has_start) {
			record_value(variable, row, EMPTY);
			variable->has_start = true;
		}
	}
}

static void record_new_values(int32 step)
{
	for (struct watched *each = variables; each < variables + variable_count; each++) {
		if (each->unsent != NULL)
			record_value(each, each->unsent, step);
		each->unsent = NULL;
	}
}

/* The row that was made once the kernel had done what this row says. */
static const struct row *completion_of(const struct row *row)
{
	const struct row *later = row + 1, *end = rows + row_count;

	if (row->kind == ROW_WAKES)
		return later < end ? later : row;
	while (row->blocks && later < end && later->actor == row->actor) {
		if (later++->kind == ROW_BLOCKS)
			return later - 1;
	}
	return row;
}

static void record_row(const struct row *row)
{
	const struct row *after = completion_of(row);
	uint32 semaphore = (row->object - (uint32)semtab) / sizeof semtab[0];
	char name[LABEL_SIZE];

	record_text("rows", "");
	record_number("rows.pid", row->pid);
	record_number("rows.moment", after->traced.moment);
	record_number("rows.events", after->traced.events);
	record_number("rows.printed", row->traced.printed);
	if (row->woken != NULL)
		record_number("rows.woken", row->woken->pid);
	if (row->kind == ROW_CALL && semaphore < NSEM)
		record_number("rows.semaphore", semaphore);
	if (watched_in(row) != NULL && !row->is_pending) {
		name_access(watched_in(row)->first, name);
		record_text("rows.variable", name);
	}
}

static void add_to_remark(char ch)
{
	if (remark_length < sizeof remark - 1)
		remark[remark_length++] = ch;
}

void record_scenes(void)
{
	int32 step = 0;

	if (trace.records == NULL)
		return;
	tty.capture = add_to_remark;
	explain_mark();
	tty.capture = NULL;
	record_text("remark", remark);
	record_number("output_skipped",
		      output_length > OUTPUT_SIZE ? output_length - OUTPUT_SIZE : 0);
	record_first_values();
	for_each_row(row) {
		if (watched_in(row) != NULL && shows_memory(row))
			watched_in(row)->unsent = row;
		if (is_step(row)) {
			record_row(row);
			record_new_values(step++);
		}
	}
	record_new_values(step);
	record_number("end.moment", row_count > 0 ? rows[row_count - 1].traced.moment : 0);
	record_number("end.events", row_count > 0 ? rows[row_count - 1].traced.events : 0);
}
