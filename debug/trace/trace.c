/* Records the kernel's events (event.h) in the trace. */
#include <boot.h>
#include <clock.h>
#include <console.h>
#include <core/switching.h>
#include <debug/reports.h>
#include <debug/trace/details.h>
#include <debug/trace/reports.h>
#include <debug/trace/stand_ins.h>
#include <driver/tty.h>
#include <fault.h>
#include <inspect.h>
#include <interrupts.h>
#include <memory.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <switches.h>
#include <sync/waiting.h>
#include <trace.h>

#define MAX_LIVE_LOCKS 64
#define STORAGE_SIZE \
	(TRACE_RECORDS * sizeof(struct trace_record) + \
	 TRACE_SUBJECTS * sizeof(struct trace_subject) + sizeof(struct trace_details))

struct trace trace;
static int32 users;

/* Subject numbers; NO_SUBJECT until the first event. */
static uint16 of_process[NPROC], of_semaphore[NSEM];
static struct {
	const void *object;
	uint16 subject;
	pid32 owner;
} of_lock[MAX_LIVE_LOCKS];

static bool is_paused;

/* The event that is being recorded. Its context is filled in for its first record. */
static struct {
	enum event event;
	const void *frame; /* NULL once the context is filled in */
	struct trace_context context;
} heard;

/* What the records say so far, to compare with the tables at each switch. */
static bool has_ended[NPROC];
static int32 recorded_count[NSEM];
static int32 pid_limit, semaphore_limit; /* no subject has a number this high */

static uint16 enrol(uint16 *known, const char *name, int32 id, int32 job)
{
	if (*known != NO_SUBJECT)
		return *known;
	if (trace.subject_count == TRACE_SUBJECTS) {
		trace.subjects_ran_out = true;
		return NO_SUBJECT;
	}
	trace.subjects[trace.subject_count] = (struct trace_subject){ .id = id, .job = job };
	strlcpy(trace.subjects[trace.subject_count].name, name, sizeof trace.subjects->name);
	return *known = trace.subject_count++;
}

static void set_process_cell(pid32 pid, enum process_cell cell, int32 value)
{
	cell_set(&trace_details->cells.of_process[pid][cell], value);
}

static void set_semaphore_cells(sid32 sem, uint16 subject, int32 count)
{
	cell_set(&trace_details->cells.of_semaphore[sem][CELL_SEMAPHORE], subject);
	cell_set(&trace_details->cells.of_semaphore[sem][CELL_COUNT], count);
}

static uint16 process_subject(pid32 pid)
{
	uint16 subject = enrol(&of_process[pid], proctab[pid].prname, pid, proctab[pid].job);

	if (pid >= pid_limit)
		pid_limit = pid + 1;
	/* The shell gives a process its job after it has created it. */
	if (subject != NO_SUBJECT)
		trace.subjects[subject].job = proctab[pid].job;
	return subject;
}

static uint16 semaphore_subject(sid32 sem)
{
	if (sem >= semaphore_limit)
		semaphore_limit = sem + 1;
	return enrol(&of_semaphore[sem], given_semaphore_name(sem) ?: "", sem, EMPTY);
}

/* When the table is full, the remaining locks share its last entry. They may then appear under
 * several subjects. */
static int32 place_of_lock(const void *object)
{
	int32 place = 0;

	while (place < MAX_LIVE_LOCKS - 1 && of_lock[place].object != object &&
	       of_lock[place].object != NULL)
		place++;
	return place;
}

static uint16 object_subject(const struct waitable_kind *kind, const void *object, const char *name)
{
	int32 place = place_of_lock(object);
	/* The record of a thread that can be joined is used again for a later thread. */
	pid32 owner = kind->is_holder ? kind->holder(object) : EMPTY;
	uint16 subject;

	if (of_lock[place].object != object || of_lock[place].owner != owner)
		of_lock[place] = (typeof(of_lock[0])){ object, NO_SUBJECT, owner };
	if (of_lock[place].subject != NO_SUBJECT)
		return of_lock[place].subject;
	subject = enrol(&of_lock[place].subject, name ?: kind->noun, EMPTY, EMPTY);
	if (subject != NO_SUBJECT)
		trace_details->locks[subject] = (struct trace_lock){ object, kind };
	return subject;
}

void describe_stand_in(uint16 subject)
{
	struct trace_lock *lock = &trace_details->locks[subject];
	char name[DESCRIPTION_SIZE];

	if (lock->kind->subject_size == 0 || lock->is_described)
		return;
	describe_subject(lock->kind, lock->address, name);
	strlcpy(trace.subjects[subject].name, name, sizeof trace.subjects->name);
	lock->is_described = true;
}

static uint16 lock_subject(const struct waitable *lock)
{
	const struct waitable_kind *kind = lock->kind;
	const void *object = kind->subject_size ? ((const struct stand_in *)lock)->subject : lock;
	uint16 subject = object_subject(kind, object, kind->subject_size ? NULL : lock->name);

	/* Finding a name is slow, so that of a global is left to the export. */
	if (subject != NO_SUBJECT && (kind->is_holder || object >= minheap))
		describe_stand_in(subject);
	return subject;
}

/* An added state is a subject so that the host learns its name. */
static uint16 state_subject(uint16 state)
{
	const char *name = state_name(state);
	uint16 subject;

	for (subject = 0; subject < trace.subject_count; subject++) {
		if (trace.subjects[subject].id == ADDED_STATE_ID &&
		    strncmp(trace.subjects[subject].name, name, sizeof trace.subjects->name - 1) ==
			    0)
			return subject;
	}
	subject = NO_SUBJECT;
	return enrol(&subject, name, ADDED_STATE_ID, EMPTY);
}

static void record_context(void)
{
	if (heard.frame != NULL) {
		heard.context = (struct trace_context){
			.site = site_by_frame_pointers(heard.frame),
			.clock = ctr1000,
			.printed = tty_bytes_printed(),
			.running = of_process[currpid],
			.event = heard.event,
			.is_in_handler = in_interrupt_handler,
		};
		heard.frame = NULL;
	}
	heard.context.moment = trace_details->moment;
	heard.context.is_settled = trace_details->is_settled;
	trace_details->contexts[trace.written % TRACE_RECORDS] = heard.context;
}

static void record(enum trace_kind kind, pid32 pid, uint16 other, int32 value)
{
	record_context();
	trace.records[trace.written++ % TRACE_RECORDS] = (struct trace_record){
		getticks(),	      value, kind,
		process_subject(pid), other, cpu_count > 1 ? getcpu() + 1 : 0
	};
	if (kind != TRACE_COUNT && kind != TRACE_TAKE && kind != TRACE_DROP) {
		set_process_cell(pid, CELL_PROCESS, of_process[pid]);
		trace_details->is_settled = false;
	}
}

static void record_count(sid32 sem, int32 count)
{
	recorded_count[sem] = count;
	if (console_semaphore_role(sem) != NULL)
		return;
	record(TRACE_COUNT, currpid, semaphore_subject(sem), count);
	set_semaphore_cells(sem, of_semaphore[sem], count);
}

static void record_reset(sid32 sem, int32 count)
{
	if (of_semaphore[sem] != NO_SUBJECT)
		record_count(sem, count);
	else
		set_semaphore_cells(sem, NOT_YET_USED, count);
	if (semtab[sem].sstate == S_FREE) {
		of_semaphore[sem] = NO_SUBJECT;
		set_semaphore_cells(sem, NO_SUBJECT, 0);
	}
}

static void record_exit(pid32 pid)
{
	if (!has_ended[pid])
		record(TRACE_EXIT, pid, NO_SUBJECT, 0);
	has_ended[pid] = true;
	set_process_cell(pid, CELL_PROCESS, NO_SUBJECT);
}

/* A student's code may end a process, or change a semaphore's count, and announce nothing. */
static void record_unannounced(void)
{
	for (sid32 sem = 0; sem < semaphore_limit; sem++) {
		if (of_semaphore[sem] != NO_SUBJECT && semtab[sem].sstate != S_FREE &&
		    semtab[sem].scount != recorded_count[sem])
			record_count(sem, semtab[sem].scount);
	}
	for (pid32 pid = 0; pid < pid_limit; pid++) {
		if (of_process[pid] != NO_SUBJECT && proctab[pid].prstate == PR_FREE)
			record_exit(pid);
	}
}

static void record_switch(pid32 old, pid32 new)
{
	enum trace_reason reason = switch_cause == CAUSE_YIELD	   ? REASON_YIELDED
				   : switch_cause == CAUSE_QUANTUM ? REASON_QUANTUM
								   : REASON_PREEMPTED;

	record_unannounced();
	if (proctab[old].prstate == PR_READY)
		record(TRACE_READY, old, NO_SUBJECT, reason);
	record(TRACE_RUN, new, NO_SUBJECT, 0);
	set_process_cell(new, CELL_CPU, cpu_count > 1 ? getcpu() : 0);
	cells_read_tables(pid_limit, EMPTY);
}

/* The keys of the sleep list add up to the time that is left. */
static uint32 end_of_sleep(pid32 sleeper)
{
	uint32 end = ctr1000;

	for (int32 pid = sleeper, i = 0; (uint32)pid < NPROC && i < NPROC; i++) {
		end += queuetab[pid].qkey;
		pid = queuetab[pid].qprev;
	}
	return end;
}

static void record_block(pid32 pid, int32 state)
{
	uint16 object = NO_SUBJECT;

	if (state == PR_WAIT)
		object = semaphore_subject(proctab[pid].prsem);
	else if (state == PR_ON_WAITABLE)
		object = lock_subject(waiters[pid].object);
	else if (is_added_state(state))
		object = state_subject(state);
	record(TRACE_BLOCK, pid, object, state);
	set_process_cell(pid, CELL_AWAITED, object);
	if (state == PR_ON_WAITABLE && waiters[pid].object->kind->subject_size == 0)
		set_process_cell(pid, CELL_ARRIVAL, 0);
	if (state == PR_ON_WAITABLE && waiters[pid].object->kind->is_clock)
		set_process_cell(pid, CELL_DUE, ctr1000 + waiters[pid].time_left);
	if (state == PR_SLEEP || state == PR_RECTIM || is_added_state(state))
		set_process_cell(pid, CELL_DUE, end_of_sleep(pid));
}

/* An event is announced before the queues change. So the tables are read at the next event, unless
 * that one finds them in the middle of a change too. */
static void settle(enum event event, int32 subject)
{
	if (trace_details->is_settled || proctab[currpid].prstate != PR_CURR ||
	    event & (EVENT_SWITCH | EVENT_BLOCK | EVENT_CHPRIO))
		return;
	cells_read_tables(pid_limit, event & (EVENT_WAKE | EVENT_CREATE) ? subject : EMPTY);
}

static void record_event(enum event event, int32 subject, int32 detail)
{
	switch (event) {
	case EVENT_SWITCH:
		record_switch(subject, detail);
		break;
	case EVENT_BLOCK:
		record_block(subject, detail);
		break;
	case EVENT_WAKE:
		record(TRACE_READY, subject,
		       in_interrupt_handler ? NO_SUBJECT : process_subject(currpid), REASON_WOKEN);
		break;
	case EVENT_CREATE:
		if (of_process[subject] != NO_SUBJECT)
			record_exit(subject); /* the process that had this pid before */
		of_process[subject] = NO_SUBJECT;
		has_ended[subject] = false;
		record_block(subject, PR_SUSP);
		break;
	case EVENT_EXIT:
		record_exit(subject);
		/* The first process of a POSIX program gives up its name to the thread of main. */
		if (speaks_of_threads && proctab[subject].prname[0] == '\0' &&
		    of_process[subject] != NO_SUBJECT)
			strlcpy(trace.subjects[of_process[subject]].name, "startup",
				sizeof trace.subjects->name);
		break;
	case EVENT_WAIT:
	case EVENT_SIGNAL:
		record_count(subject, semtab[subject].scount + (event == EVENT_WAIT ? -1 : detail));
		break;
	case EVENT_RESET:
		record_reset(subject, detail);
		break;
	case EVENT_CHPRIO:
		record(TRACE_PRIORITY, subject, NO_SUBJECT, detail);
		break;
	case EVENT_CHARGE:
		break;
	case EVENT_LOCK_RESET:
		for (int32 place = 0; place < MAX_LIVE_LOCKS; place++) {
			if (of_lock[place].object == (const struct waitable *)subject)
				of_lock[place].subject = NO_SUBJECT;
		}
		break;
	default:
		record(event == EVENT_LOCK_TAKEN ? TRACE_TAKE : TRACE_DROP, detail,
		       lock_subject((const struct waitable *)subject), 0);
	}
}

/* Recording calls the C library, and the checker must not take that for the program's doing.
 * Returns what end_recording needs. */
static bool begin_recording(enum event event, int32 subject, const void *frame)
{
	settle(event, subject);
	heard.event = event;
	heard.frame = frame;
	return CHECKING && __check_switch_hooks(false);
}

static void end_recording(bool had_hooks)
{
	if (CHECKING)
		__check_switch_hooks(had_hooks);
}

static void hear(enum event event, int32 subject, int32 detail)
{
	bool had_hooks;

	if (is_paused)
		return;
	had_hooks = begin_recording(event, subject, __builtin_frame_address(0));
	record_event(event, subject, detail);
	end_recording(had_hooks);
}

static struct listener listener = {
	.events = EVENT_SWITCH | EVENT_BLOCK | EVENT_WAKE | EVENT_CREATE | EVENT_EXIT | EVENT_WAIT |
		  EVENT_SIGNAL | EVENT_RESET | EVENT_LOCK_TAKEN | EVENT_LOCK_DROPPED |
		  EVENT_LOCK_RESET | EVENT_CHPRIO | EVENT_CHARGE,
	.hear = hear,
};

bool trace_start(void)
{
	intmask mask = disable();
	char *storage = users == 0 ? getmem(STORAGE_SIZE) : NULL;

	if (storage != NULL && storage != (char *)SYSERR) {
		trace = (struct trace){ .records = (struct trace_record *)storage };
		trace.subjects = (struct trace_subject *)(trace.records + TRACE_RECORDS);
		trace_details = (struct trace_details *)(trace.subjects + TRACE_SUBJECTS);
		cells_init();
		memset(of_process, 0xff, sizeof of_process);
		memset(of_semaphore, 0xff, sizeof of_semaphore);
		memset(has_ended, 0, sizeof has_ended);
		memset(of_lock, 0, sizeof of_lock);
		listener_add(&listener);
	}
	users += storage != (char *)SYSERR;
	restore(mask);
	return storage != (char *)SYSERR;
}

void trace_stop(void)
{
	intmask mask = disable();

	if (--users == 0) {
		listener_remove(&listener);
		freemem((char *)trace.records, STORAGE_SIZE);
	}
	restore(mask);
}

void trace_pause(bool pauses)
{
	is_paused = pauses;
}

bool trace_is_for_command(void)
{
	return users > (boot_flag("record") ? 1 : 0);
}

void trace_stand_in(enum event event, const struct waitable_kind *kind, const void *object,
		    int32 count)
{
	enum trace_kind what = event == EVENT_LOCK_TAKEN     ? TRACE_TAKE
			       : event == EVENT_LOCK_DROPPED ? TRACE_DROP
							     : TRACE_COUNT;
	bool had_hooks;

	/* The C library's own locks are left out, and so are those that would share the last entry.
	 */
	if (users == 0 || is_paused || (uint32)object < (uint32)program_data_start ||
	    place_of_lock(object) == MAX_LIVE_LOCKS - 1)
		return;
	had_hooks = begin_recording(event, EMPTY, __builtin_frame_address(0));
	record(what, currpid, object_subject(kind, object, NULL), count);
	end_recording(had_hooks);
}

void trace_arrival(void)
{
	static int32 arrivals;

	if (users > 0 && !is_paused)
		set_process_cell(currpid, CELL_ARRIVAL, ++arrivals);
}

void trace_report(enum trace_report_kind kind, pid32 pid, uint32 site, uint64 began)
{
	struct trace_report *report;

	if (CHECKING || users == 0)
		return;
	report = &trace_details->reports[trace_details->report_count++ % TRACE_REPORTS];
	*report = (struct trace_report){ .began = began,
					 .ended = getticks(),
					 .events = trace.written,
					 .site = site,
					 .printed = tty_bytes_printed(),
					 .kind = kind,
					 .subject = of_process[pid] };
	if (kind == REPORT_FAULT || kind == REPORT_WARNING) {
		strlcpy(report->what, complaint.what, sizeof report->what);
		strlcpy(report->detail, complaint.detail, sizeof report->detail);
	}
}

uint32 trace_moment(void)
{
	if (users == 0)
		return 0;
	cells_read_tables(NPROC,
			  EMPTY); /* a queue may pass through a process that has had no event */
	return trace_details->moment;
}
