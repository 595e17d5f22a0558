/* Describes what a process is waiting for. */
#include <boot.h>
#include <bufpool.h>
#include <console.h>
#include <core/changes.h>
#include <core/scheduler.h>
#include <debug/backtrace.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <inspect.h>
#include <memory.h>
#include <ports.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sync/waiting.h>

#define MAX_CANDIDATES 500  /* an array may hold the same number a million times */
#define MOST_SEARCHED 65536 /* bytes of the globals, for a pointer */
#define CALL_REACH 24	    /* bytes of code that load an argument and make a call */

static const char *given_names[NSEM];

bool is_added_state(uint16 state)
{
	return state > PR_RECTIM && state != PR_ON_WAITABLE;
}

const char *state_name(uint16 state)
{
	static const char *const names[] = { "free",  "curr", "ready", "recv",
					     "sleep", "susp", "wait",  "rectim" };
	static char numbers[NPROC][sizeof "65535"];

	if (!is_added_state(state))
		return state == PR_ON_WAITABLE ? "block" : names[state];
	for (const struct state_name *added = state_names_start; added < state_names_end; added++) {
		if (added->state == state)
			return added->name;
	}
	snprintf(numbers[currpid], sizeof numbers[currpid], "%u", state);
	return numbers[currpid];
}

const char *process_label(pid32 pid, char label[PROCESS_LABEL_SIZE])
{
	bool has_namesake = false;

	/* A process that has ended keeps its name, and a report may mention it. */
	for (pid32 other = 0; other < NPROC; other++)
		has_namesake |=
			other != pid && strcmp(proctab[other].prname, proctab[pid].prname) == 0;
	snprintf(label, PROCESS_LABEL_SIZE, has_namesake ? "%s#%d" : "%s", proctab[pid].prname,
		 pid);
	return label;
}

static void forget_name(enum event event, sid32 sem, int32 count)
{
	if (semtab[sem].sstate == S_FREE)
		given_names[sem] = NULL;
}

syscall semname(sid32 sem, const char *name)
{
	static struct listener listener = { .events = EVENT_RESET, .hear = forget_name };

	if (semaphore_in_use(sem) == NULL)
		return SYSERR;
	listener_add(&listener);
	given_names[sem] = name;
	return OK;
}

/* An int may equal the semaphore's id by chance. So it counts only if its address appears in the
 * code of a waiter's call. */
static bool was_passed_to_wait(const sid32 *holder)
{
	for_each_queued(pid, semtab[*holder].squeue) {
		const char *call = (const char *)program_site(frame_of_process(pid));

		for (int32 back = 0; call != NULL && back < CALL_REACH; back++) {
			if (memcmp(call - back, &holder, sizeof holder) == 0)
				return true;
		}
	}
	return false;
}

const char *given_semaphore_name(sid32 sem)
{
	if (sem == UNSET_SEMAPHORE)
		return "never created";
	return given_names[sem] ?: console_semaphore_role(sem);
}

static void name_after_service(sid32 sem, char name[DESCRIPTION_SIZE])
{
	for (int32 port = 0; port < NPORTS; port++) {
		const struct ptentry *entry = &porttab[port];

		if (entry->ptstate != PT_FREE && (sem == entry->ptssem || sem == entry->ptrsem))
			snprintf(name, DESCRIPTION_SIZE, "%s port %d",
				 sem == entry->ptssem ? "room in" : "a message in", port);
	}
	for (bpid32 pool = 0; pool < nbpools; pool++) {
		if (sem == buftab[pool].bpsem)
			snprintf(name, DESCRIPTION_SIZE, "a buffer in pool %d", pool);
	}
}

void semaphore_name(sid32 sem, char name[DESCRIPTION_SIZE])
{
	const char *given = given_semaphore_name(sem);
	int32 candidates = 0;
	struct variable variable;

	strlcpy(name, given ?: "", DESCRIPTION_SIZE);
	name_after_service(sem, name);
	for (const sid32 *word = (const sid32 *)program_data_start;
	     name[0] == '\0' && word < (const sid32 *)data_end && candidates < MAX_CANDIDATES;
	     word++) {
		if (*word != sem)
			continue;
		candidates++;
		if (variable_at((uint32)word, sizeof *word, &variable) &&
		    (variable.is_semaphore || was_passed_to_wait(word)))
			strlcpy(name, variable.name, DESCRIPTION_SIZE);
	}
}

static int32 time_left(pid32 sleeper)
{
	int32 left = 0;

	for (pid32 pid = sleeper; pid >= 0 && pid < NPROC; pid = queuetab[pid].qprev)
		left += queuetab[pid].qkey;
	return left;
}

void describe_semaphore(sid32 sem, char description[DESCRIPTION_SIZE])
{
	char name[DESCRIPTION_SIZE];

	semaphore_name(sem, name);
	snprintf(description, DESCRIPTION_SIZE, name[0] ? "semaphore %d (%s)" : "semaphore %d", sem,
		 name);
}

static bool find_local(struct call_frame frame, uint32 address, uint32 size,
		       struct variable *variable)
{
	for (uint32 pc = frame_address(&frame); unwind(&frame); pc = frame_address(&frame)) {
		if (address < frame.registers[REGISTER_ESP])
			return local_variable_at(pc, frame.registers[REGISTER_ESP], address, size,
						 variable);
	}
	return false;
}

/* An object on the heap goes by a global pointer to it, as it does in the program's calls. */
static bool find_pointer(uint32 address, struct variable *variable)
{
	for (const uint32 *word = (const uint32 *)program_data_start;
	     word < (const uint32 *)program_data_end &&
	     (const char *)word < program_data_start + MOST_SEARCHED;
	     word++) {
		if (*word == address && variable_at((uint32)word, sizeof *word, variable) &&
		    variable->kind == VALUE_POINTER)
			return true;
	}
	return false;
}

bool name_object(const void *object, uint32 size, struct call_frame own, char *name, uint32 room)
{
	uint32 address = (uint32)object;
	struct variable variable;
	bool found = address < (uint32)minheap && variable_at(address, size, &variable);

	for_each_process(pid) {
		if (!found && (uint32)proctab[pid].prstkbase - address < proctab[pid].prstklen &&
		    (pid == currpid || proctab[pid].prstate != PR_CURR))
			found = find_local(pid == currpid ? own : frame_of_process(pid), address,
					   size, &variable);
	}
	found = found || find_pointer(address, &variable);
	/* The members of POSIX's types are no business of the program's. */
	if (found && strstr(variable.name, ".__") != NULL)
		*strstr(variable.name, ".__") = '\0';
	if (found)
		strlcpy(name, variable.name, room);
	else
		snprintf(name, room, "%p", object);
	return found;
}

void describe_subject(const struct waitable_kind *kind, const void *subject, char *description)
{
	const char *given = kind->subject_name != NULL ? kind->subject_name(subject) : NULL;
	pid32 holder = kind->is_holder ? kind->holder(subject) : EMPTY;
	char name[sizeof(struct variable)];

	if (holder != EMPTY)
		snprintf(description, DESCRIPTION_SIZE, "%s %d \"%s\"", kind->noun, holder,
			 proctab[holder].prname);
	else if (kind->is_holder || kind->is_clock)
		snprintf(description, DESCRIPTION_SIZE, kind->is_clock ? "%s" : "a %s", kind->noun);
	else if (given != NULL ||
		 name_object(subject, kind->subject_size, current_frame(), name, sizeof name))
		snprintf(description, DESCRIPTION_SIZE, "%s \"%s\"", kind->noun, given ?: name);
	else
		snprintf(description, DESCRIPTION_SIZE, "the %s at %s", kind->noun, name);
}

static const void *subject_of(pid32 pid)
{
	return ((const struct stand_in *)waiters[pid].object)->subject;
}

pid32 holder_of_awaited(pid32 pid)
{
	const struct waitable_kind *kind = waiters[pid].identity.kind;

	if (kind == NULL || kind->subject_size == 0)
		return holder_of(waiters[pid].object);
	return kind->holder != NULL ? kind->holder(subject_of(pid)) : EMPTY;
}

static void describe_lock_wait(pid32 pid, char description[DESCRIPTION_SIZE])
{
	struct identity identity = waiters[pid].identity;

	if (intact_awaited(pid) == NULL)
		snprintf(description, DESCRIPTION_SIZE, "a lost %s", identity.kind->noun);
	else if (identity.kind->subject_size != 0)
		describe_subject(identity.kind, subject_of(pid), description);
	else if (identity.name != NULL && is_readable(identity.name))
		snprintf(description, DESCRIPTION_SIZE, "%s \"%s\"", identity.kind->noun,
			 identity.name);
	else
		snprintf(description, DESCRIPTION_SIZE, "a %s", identity.kind->noun);
}

static void describe_added_wait(pid32 pid, char description[DESCRIPTION_SIZE])
{
	const char *name = state_name(proctab[pid].prstate);

	if (queue_holding(pid) == sleepq)
		snprintf(description, DESCRIPTION_SIZE, "the clock, %d ms, in state %s",
			 time_left(pid), name);
	else
		snprintf(description, DESCRIPTION_SIZE, "ready(), in state %s", name);
}

void describe_wait(pid32 pid, char description[DESCRIPTION_SIZE])
{
	intmask mask = disable();

	switch (proctab[pid].prstate) {
	case PR_WAIT:
		describe_semaphore(proctab[pid].prsem, description);
		break;
	case PR_ON_WAITABLE:
		describe_lock_wait(pid, description);
		break;
	case PR_SLEEP:
		snprintf(description, DESCRIPTION_SIZE, "the clock, %d ms", time_left(pid));
		break;
	case PR_RECTIM:
		snprintf(description, DESCRIPTION_SIZE, "a message, %d ms", time_left(pid));
		break;
	case PR_RECV:
		strcpy(description, "a message");
		break;
	case PR_SUSP:
		strcpy(description, "resume()");
		break;
	case PR_FREE:
	case PR_CURR:
	case PR_READY:
		description[0] = '\0';
		break;
	default:
		describe_added_wait(pid, description);
	}
	restore(mask);
}
