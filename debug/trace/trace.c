/* Records the kernel's events (event.h) in the trace. */
#include <boot.h>
#include <clock.h>
#include <console.h>
#include <core/switching.h>
#include <inspect.h>
#include <interrupts.h>
#include <memory.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sync/waiting.h>
#include <trace.h>

#define EXPORT_PORT 0xe9
#define MAX_LIVE_LOCKS 64
#define STORAGE_SIZE \
	(TRACE_RECORDS * sizeof(struct trace_record) + \
	 TRACE_SUBJECTS * sizeof(struct trace_subject))

struct trace trace;
static int32 users;

/* Subject numbers; NO_SUBJECT until the first event. */
static uint16 of_process[NPROC], of_semaphore[NSEM];
static struct {
	const struct waitable *object;
	uint16 subject;
} of_lock[MAX_LIVE_LOCKS];

static bool is_paused;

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
static uint16 lock_subject(const struct waitable *object)
{
	int32 place = 0;

	while (place < MAX_LIVE_LOCKS - 1 && of_lock[place].object != object &&
	       of_lock[place].object != NULL)
		place++;
	if (of_lock[place].object != object)
		of_lock[place].subject = NO_SUBJECT;
	of_lock[place].object = object;
	return enrol(&of_lock[place].subject, object->name ?: object->kind->noun, EMPTY, EMPTY);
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

static void record(enum trace_kind kind, pid32 pid, uint16 other, int32 value)
{
	trace.records[trace.written++ % TRACE_RECORDS] = (struct trace_record){
		getticks(),	      value, kind,
		process_subject(pid), other, cpu_count > 1 ? getcpu() + 1 : 0
	};
}

static void record_count(sid32 sem, int32 count)
{
	recorded_count[sem] = count;
	if (console_semaphore_role(sem) == NULL)
		record(TRACE_COUNT, currpid, semaphore_subject(sem), count);
}

static void record_exit(pid32 pid)
{
	if (!has_ended[pid])
		record(TRACE_EXIT, pid, NO_SUBJECT, 0);
	has_ended[pid] = true;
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
}

static void hear(enum event event, int32 subject, int32 detail)
{
	if (is_paused)
		return;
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
		break;
	case EVENT_WAIT:
	case EVENT_SIGNAL:
		record_count(subject, semtab[subject].scount + (event == EVENT_WAIT ? -1 : detail));
		break;
	case EVENT_RESET:
		if (of_semaphore[subject] != NO_SUBJECT)
			record_count(subject, detail);
		if (semtab[subject].sstate == S_FREE)
			of_semaphore[subject] = NO_SUBJECT;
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

static struct listener listener = {
	.events = EVENT_SWITCH | EVENT_BLOCK | EVENT_WAKE | EVENT_CREATE | EVENT_EXIT | EVENT_WAIT |
		  EVENT_SIGNAL | EVENT_RESET | EVENT_LOCK_TAKEN | EVENT_LOCK_DROPPED |
		  EVENT_LOCK_RESET,
	.hear = hear,
};

bool trace_start(void)
{
	intmask mask = disable();
	char *storage = users == 0 ? getmem(STORAGE_SIZE) : NULL;

	if (storage != NULL && storage != (char *)SYSERR) {
		trace = (struct trace){ .records = (struct trace_record *)storage };
		trace.subjects = (struct trace_subject *)(trace.records + TRACE_RECORDS);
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

static void send_bytes(const void *bytes, uint32 count)
{
	__asm__ volatile("rep outsb" : "+S"(bytes), "+c"(count) : "d"(EXPORT_PORT) : "memory");
}

void trace_export(void)
{
	uint64 end = getticks();
	uint32 kept = trace.written < TRACE_RECORDS ? trace.written : TRACE_RECORDS;
	uint32 header[] = { trace.written, kept, trace.subject_count, trace.subjects_ran_out,
			    ctr1000 };
	char name[DESCRIPTION_SIZE];

	/* Finding a variable's name is slow, so it is done only now. */
	for (struct trace_subject *subject = trace.subjects;
	     subject < trace.subjects + trace.subject_count; subject++) {
		if (subject->job == EMPTY && subject->name[0] == '\0' && subject->id >= 0) {
			semaphore_name(subject->id, name);
			strlcpy(subject->name, name, sizeof subject->name);
		}
	}
	send_bytes(&end, sizeof end);
	send_bytes(header, sizeof header);
	send_bytes(trace.subjects, trace.subject_count * sizeof *trace.subjects);
	for (uint32 i = trace.written - kept; i != trace.written; i++)
		send_bytes(&trace.records[i % TRACE_RECORDS], sizeof *trace.records);
}
