/* Notes what a process does during a replay, in the program's own terms. */
#include <boot.h>
#include <check/reductions/calls.h>
#include <check/states/store.h>
#include <check/stepping/current.h>
#include <check/story/rows.h>
#include <clock.h>
#include <core/watch.h>
#include <debug/symbols.h>
#include <inspect.h>
#include <memory.h>
#include <stdio.h>
#include <string.h>
#include <waitable.h>

struct row *rows;
int32 row_count;
bool rows_ran_out;
static struct row *unfinished;

static uint64 value_at(const struct hook *hook)
{
	uint64 value = 0;

	if (hook->size <= sizeof value)
		memcpy(&value, (void *)hook->address, hook->size);
	return value;
}

void finish_row(void)
{
	if (unfinished != NULL)
		unfinished->after = value_at(&unfinished->hook);
	unfinished = NULL;
}

struct row *add_row(pid32 pid, uint32 site)
{
	rows = rows ?: allocate(MAX_ROWS * sizeof *rows);
	if (row_count == MAX_ROWS) {
		/* The end matters most. */
		memcpy(rows, rows + MAX_ROWS / 2, MAX_ROWS / 2 * sizeof *rows);
		row_count = MAX_ROWS / 2;
		rows_ran_out = true;
	}
	rows[row_count] = (struct row){ ROW_TEXT, pid, site };
	return &rows[row_count++];
}

static void find_owner(struct row *row, struct call_frame own_frame)
{
	for_each_process(pid) {
		struct call_frame frame =
			pid == currpid || pid == NULLPROC ? own_frame : frame_of_process(pid);

		if (pid == NULLPROC || row->hook.address < frame.registers[REGISTER_ESP] ||
		    row->hook.address > (uint32)proctab[pid].prstkbase)
			continue;
		for (uint32 pc = frame_address(&frame); unwind(&frame);
		     pc = frame_address(&frame)) {
			row->owner_pc = pc;
			row->owner_frame = frame.registers[REGISTER_ESP];
			if (row->hook.address < row->owner_frame)
				return;
		}
	}
}

struct row *record_access(pid32 pid, const struct hook *hook, struct call_frame frame)
{
	struct row *row = add_row(
		pid, hook->code >= (uint32)program_code_start ||
				     (hook->code < (uint32)library_code_start && core_is_changed)
			     ? hook->code - 1
			     : program_site(frame));

	row->kind = ROW_ACCESS;
	row->hook = *hook;
	row->before = row->after = value_at(hook);
	if (hook->address >= (uint32)minheap)
		find_owner(row, frame);
	return row;
}

bool is_listed(const char *name, const char *list)
{
	for (const char *found = list; (found = strstr(found, name)) != NULL; found++) {
		if (found[-1] == ' ' && found[strlen(name)] == ' ')
			return true;
	}
	return false;
}

static void describe_argument(const char *function, int32 argument, char text[DESCRIPTION_SIZE])
{
	struct variable variable;

	text[0] = '\0';
	if (is_listed(
		    function,
		    " wait signal signaln semreset semdelete semcount semtrywait semtimedwait ")) {
		if (argument >= 0 && argument < NSEM)
			semaphore_name(argument, text);
		if (text[0] == '\0')
			snprintf(text, DESCRIPTION_SIZE, "semaphore %d", argument);
	} else if (is_listed(function, " resume suspend kill send chprio ready ") &&
		   !isbadpid(argument)) {
		strcpy(text, proctab[argument].prname);
	} else if (is_listed(function,
			     " resume suspend kill send sleep sleepms recvtime ptsend ptrecv ")) {
		snprintf(text, DESCRIPTION_SIZE, "%d", argument);
	} else if (strchr(function, '_') != NULL && variable_at(argument, 0, &variable)) {
		strcpy(text, variable.name);
	}
}

/* One row for each call that the program makes, however many the kernel makes in turn. */
static void record_call(const struct hook *hook, struct call_frame frame)
{
	const char *function = "disable";
	char argument[DESCRIPTION_SIZE];
	int32 depth = 0;

	if (traits_of_call(hook->code) & ONLY_PRINTS)
		return;
	for (; frame_address(&frame) < (uint32)program_code_start; depth++) {
		struct call_frame callee = frame;

		if (!unwind(&frame))
			return;
		function = function_at(frame_address(&callee));
	}
	/* Below the hook are disable and the call itself; a few calls pass through one more. */
	if (depth > 2 && !(read_eflags() & EFLAGS_INTERRUPTS))
		return;
	if (is_listed(function,
		      " create semcreate ptcreate getprio malloc calloc free getmem freemem ") ||
	    strstr(function, "_init") != NULL)
		return;
	describe_argument(function, *(const int32 *)frame.registers[REGISTER_ESP], argument);
	snprintf(add_row(currpid, frame_address(&frame))->text, LABEL_SIZE, "%s(%s)", function,
		 argument);
}

void record_hook(const struct hook *hook, struct call_frame frame)
{
	static const char *const markers[] = { "asks to enter", "ENTERS", "leaves" };
	bool is_masked = !(read_eflags() & EFLAGS_INTERRUPTS);
	uint64 start = getticks();

	finish_row();
	if (is_variable(hook) && positions.is_concurrent &&
	    (hook->address >= (uint32)program_data_start
		     ? hook->code >= (uint32)library_code_start || !is_masked
		     : core_is_changed && !is_masked && !is_own_entry(hook->address))) {
		struct row *row = record_access(currpid, hook, frame);

		if (hook->kind != HOOK_READ && hook->kind != HOOK_VOLATILE_READ)
			unfinished = row;
	} else if (hook->kind == HOOK_CALL) {
		record_call(hook, frame);
	} else if (hook->kind == HOOK_ASSEMBLY) {
		strcpy(add_row(currpid, hook->code)->text, "asm");
	} else if (hook->kind >= HOOK_REQUEST) {
		strcpy(add_row(currpid, hook->code - 1)->text, markers[hook->kind - HOOK_REQUEST]);
	}
	follow_store_buffers(hook, frame);
	/* A trace should show the program's time, not this. */
	discount_ticks(getticks() - start);
}
