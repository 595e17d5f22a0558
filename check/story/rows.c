/* Notes what a process does during a replay, in the program's own terms. */
#include <boot.h>
#include <check/reductions/calls.h>
#include <check/reductions/threads.h>
#include <check/states/store.h>
#include <check/stepping/current.h>
#include <check/stepping/output.h>
#include <check/stepping/step.h>
#include <check/stepping/threads.h>
#include <check/story/rows.h>
#include <clock.h>
#include <core/watch.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <debug/trace/details.h>
#include <inspect.h>
#include <memory.h>
#include <ports.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <waitable.h>

#define KNOWN_LINES 509
#define KNOWN_OBJECTS 61

struct row *rows, *loop_row;
int32 row_count;
bool rows_ran_out, will_wake_spuriously[NPROC];
static struct row *unfinished;
static bool was_blocked[NPROC]; /* before the unfinished call */

static uint64 value_at(const struct hook *hook)
{
	uint64 value = 0;

	if (hook->size <= sizeof value)
		memcpy(&value, (void *)hook->address, hook->size);
	return value;
}

static void note_who_is_woken(struct row *call)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (was_blocked[pid] && proctab[pid].prstate == PR_READY && call->woken == NULL)
			call->woken = actor_of(pid);
	}
}

static void note_place_in_trace(struct row *row)
{
	row->traced = (typeof(row->traced)){ trace_moment(), trace.written, output_length };
}

void finish_row(void)
{
	if (unfinished != NULL && unfinished->kind == ROW_CALL) {
		note_who_is_woken(unfinished);
		note_place_in_trace(unfinished);
	} else if (unfinished != NULL) {
		unfinished->after = value_at(&unfinished->hook);
	}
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
		loop_row = loop_row >= rows + row_count ? loop_row - row_count : NULL;
	}
	rows[row_count] = (struct row){ ROW_TEXT, pid, site, actor_of(pid), hooks_passed_by[pid] };
	if (pid == currpid)
		rows[row_count].hooks += step.hooks_passed;
	note_place_in_trace(&rows[row_count]);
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
	row->object = hook->address;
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

bool is_call_of(const struct row *row, const char *list)
{
	return row->kind == ROW_CALL && is_listed(row->function, list);
}

/* Finding one takes long, so they are kept until a semaphore is next created. */
static char semaphore_names[NSEM][DESCRIPTION_SIZE];

static const char *name_of_semaphore(sid32 sem)
{
	char *name = semaphore_names[sem];

	if (name[0] == '\0')
		semaphore_name(sem, name);
	if (name[0] == '\0')
		snprintf(name, DESCRIPTION_SIZE, "semaphore %d", sem);
	return name;
}

static void note_argument(struct row *row, int32 argument)
{
	const char *function = row->function;
	struct variable variable;

	if (is_listed(
		    function,
		    " wait signal signaln semreset semdelete semcount semtrywait semtimedwait ")) {
		snprintf(row->text, LABEL_SIZE, "semaphore %d", argument);
		if (argument >= 0 && argument < NSEM) {
			strlcpy(row->text, name_of_semaphore(argument), LABEL_SIZE);
			row->object = (uint32)&semtab[argument];
		}
	} else if (is_listed(function, " resume suspend kill send chprio ready getprio ") &&
		   !isbadpid(argument)) {
		row->target = actor_of(argument);
		row->object = (uint32)&proctab[argument];
	} else if (is_listed(function, " receive recvclr recvtime ")) {
		row->object = (uint32)&proctab[row->pid];
	} else if (is_listed(function, " ptsend ptrecv ptdelete ptreset ptcount ")) {
		row->object = (uint32)&porttab[(uint32)argument % NPORTS];
	} else if (strchr(function, '_') != NULL && argument >= (int32)program_data_start) {
		row->object = argument;
		if (variable_at(argument, 0, &variable))
			strlcpy(row->text, variable.name, LABEL_SIZE);
	} else if (!is_listed(function, " sleep sleepms usleep nanosleep yield sched_yield "
					"pthread_yield disable ")) {
		/* Any two calls that are not known may affect each other. */
		row->object = (uint32)proctab;
	}
	if (row->target == NULL &&
	    is_listed(function,
		      " resume suspend kill send sleep sleepms usleep recvtime ptsend ptrecv "))
		snprintf(row->text, LABEL_SIZE, "%d", argument);
}

/* Finding a name takes long, so those of globals are kept. */
static void name_thread_object(struct row *row, const struct waitable_kind *kind,
			       struct call_frame own)
{
	static struct {
		uint32 object;
		char name[LABEL_SIZE];
	} known[KNOWN_OBJECTS];
	const void *object = (const void *)row->object;
	const char *given = kind->subject_name != NULL ? kind->subject_name(object) : NULL;
	uint32 place = row->object % KNOWN_OBJECTS;

	if (known[place].object != row->object || row->object >= (uint32)minheap)
		name_object(object, kind->subject_size, own, known[place].name, LABEL_SIZE);
	known[place].object = row->object;
	strlcpy(row->text, given ?: known[place].name, LABEL_SIZE);
}

static void note_thread_object(struct row *row, const struct call_arguments *call,
			       struct call_frame own)
{
	const struct waitable_kind *kind = call->kind->kind;

	row->object = (uint32)call->object ?: (uint32)proctab;
	if (kind == &thread_kind && kind->holder(call->object) != EMPTY)
		row->target = actor_of(kind->holder(call->object));
	else if (kind != NULL && kind != &thread_kind)
		name_thread_object(row, kind, own);
	if (call->kind->role == ROLE_CREATES)
		row->woken = row->target;
}

/* The later parts of a wait get a row only if it ends without a signal. */
static void record_end_of_wait(const struct call_arguments *call, struct call_frame frame)
{
	bool is_spurious = will_wake_spuriously[currpid];
	struct row *row;

	if (!is_spurious && (call->kind->role != ROLE_OBSERVES || call->caller->awaited == NULL))
		return;
	will_wake_spuriously[currpid] = false;
	row = add_row(currpid, program_site(frame));
	row->is_failure = is_spurious;
	strcpy(row->text, is_spurious ? SPURIOUS_WAKE : "times out");
}

/* One row for each call that the program makes, however many the kernel makes in turn. */
static struct row *record_call(pid32 pid, const struct hook *hook, struct call_frame frame,
			       bool is_masked)
{
	const struct call_arguments *call = thread_call_at(hook, frame.registers[REGISTER_EBP]);
	struct call_frame own = frame;
	uint32 callee = 0;
	int32 depth = 0, argument;
	bool is_ending = false;
	const char *function;
	struct row *row;

	if (call != NULL && call->kind->is_later_part && pid == currpid)
		record_end_of_wait(call, frame);
	if (traits_of_call(hook->code) & ONLY_PRINTS || (call != NULL && call->kind->is_later_part))
		return NULL;
	for (; frame_address(&frame) < (uint32)program_code_start; depth++) {
		callee = frame_address(&frame);
		is_ending |= speaks_of_threads && strcmp(function_at(callee), "pthread_exit") == 0;
		/* Below the hook are disable and the call itself; a few pass through one more. */
		if ((depth == 2 && is_masked) || !unwind(&frame))
			return NULL;
	}
	function = callee != 0 ? function_at(callee) : "disable";
	if (is_ending && (call == NULL || call->kind->role != ROLE_ENDS))
		return NULL;
	if (is_ending && strcmp(function, "pthread_exit") != 0) {
		strcpy(add_row(pid, frame_address(&frame))->text, "is cancelled");
		return NULL;
	}
	if (is_listed(function, " semcreate semname "))
		memset(semaphore_names, 0, (positions.highest_sem + 1) * sizeof *semaphore_names);
	if (is_listed(function, " create semcreate ptcreate getprio malloc calloc getmem ") ||
	    (strstr(function, "_init") != NULL && (call == NULL || !others_remain())))
		return NULL;
	row = add_row(pid, frame_address(&frame));
	row->kind = ROW_CALL;
	row->function = function;
	argument = *(const int32 *)frame.registers[REGISTER_ESP];
	if (call != NULL)
		note_thread_object(row, call, own);
	else
		note_argument(row, argument);
	if (row > rows && row[-1].kind == ROW_ACCESS && !row_writes(&row[-1]))
		row[-1].is_argument = row[-1].before == (uint32)argument;
	return row;
}

void record_preemption(pid32 pid)
{
	const struct hook *hook = pending_hook(pid);
	struct call_frame frame = frame_of_process(pid);
	struct row *row = NULL;

	if (is_variable(hook))
		row = record_access(pid, hook, frame);
	else if (hook->kind == HOOK_CALL)
		row = record_call(pid, hook, frame, false);
	row = row ?: add_row(pid, program_site(frame));
	row->kind = ROW_PREEMPTED;
	/* An access that never comes still makes the variable shared. */
	if (is_variable(hook) && writes(hook) && !is_own_stack(hook->address))
		learn_contested(hook->address);
}

bool is_private(const struct row *row)
{
	return row->kind == ROW_ACCESS && row->hook.address >= (uint32)kernel_data_end &&
	       sharing_of(row->hook.address, row->hook.size) == PRIVATE &&
	       (row->hook.kind <= HOOK_WRITE || row->owner_pc != 0);
}

bool row_writes(const struct row *row)
{
	return row->function != NULL || writes(&row->hook);
}

bool rows_conflict(const struct row *a, const struct row *b)
{
	return a->object != 0 && b->object != 0 && (row_writes(a) || row_writes(b)) &&
	       a->object < b->object + (b->hook.size ?: 1) &&
	       b->object < a->object + (a->hook.size ?: 1);
}

struct row *next_of_actor(struct row *row)
{
	for (struct row *next = row + 1; next < rows + row_count; next++) {
		if (next->actor == row->actor && !next->is_hidden)
			return next;
	}
	return NULL;
}

struct source_line line_of(const struct row *row)
{
	static struct {
		uint32 site;
		struct source_line source;
	} known[KNOWN_LINES];
	uint32 place = row->site % KNOWN_LINES;

	if (row->site == 0)
		return (struct source_line){ "", 0 };
	if (known[place].site != row->site)
		known[place].source = source_line_at(row->site);
	known[place].site = row->site;
	return known[place].source;
}

/* Formatting makes a great many accesses to a stack of its own. */
static bool is_printing(const struct hook *hook, bool is_masked)
{
	return is_masked && hook->code < (uint32)program_code_start && is_own_stack(hook->address);
}

static void watch_call(struct row *call)
{
	if (call == NULL)
		return;
	unfinished = call;
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++)
		was_blocked[pid] = proctab[pid].prstate > PR_READY;
}

void record_hook(const struct hook *hook, struct call_frame frame)
{
	static const char *const markers[] = { "asks to enter", "ENTERS", "leaves" };
	bool is_masked = !(read_eflags() & EFLAGS_INTERRUPTS);
	uint64 start = getticks();

	/* A call is over only when the program runs again. */
	if (unfinished == NULL || unfinished->kind != ROW_CALL || !is_masked ||
	    hook->code >= (uint32)program_code_start)
		finish_row();
	if (is_variable(hook) && positions.is_concurrent && !is_printing(hook, is_masked) &&
	    (hook->address >= (uint32)program_data_start
		     ? hook->code >= (uint32)library_code_start || !is_masked
		     : core_is_changed && !is_masked && !is_own_entry(hook->address))) {
		struct row *row = record_access(currpid, hook, frame);

		if (hook->kind != HOOK_READ && hook->kind != HOOK_VOLATILE_READ)
			unfinished = row;
	} else if (hook->kind == HOOK_CALL) {
		watch_call(record_call(currpid, hook, frame, is_masked));
	} else if (hook->kind == HOOK_ASSEMBLY) {
		strcpy(add_row(currpid, hook->code)->text, "asm");
	} else if (hook->kind >= HOOK_REQUEST) {
		strcpy(add_row(currpid, hook->code - 1)->text, markers[hook->kind - HOOK_REQUEST]);
	}
	/* A trace should show the program's time, not this. */
	discount_ticks(getticks() - start);
}
