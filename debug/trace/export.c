/* Sends the trace to the turnstile command, or to the web page: first the events, which are all
 * that tools/host/trace.py needs, and then the details for the view. */
#include <clock.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <debug/trace/details.h>
#include <inspect.h>
#include <memory.h>
#include <processors.h>
#include <queue.h>
#include <resched.h>
#include <string.h>
#include <sync/waiting.h>

#define EXPORT_PORT 0xe9
#define DETAILS_VERSION 2

static void send_bytes(const void *bytes, uint32 count)
{
	__asm__ volatile("rep outsb" : "+S"(bytes), "+c"(count) : "d"(EXPORT_PORT) : "memory");
}

static void send_word(uint32 word)
{
	send_bytes(&word, sizeof word);
}

static void send_text(const char *text)
{
	send_bytes(text, strlen(text) + 1);
}

static uint32 at_most(uint32 count, uint32 limit)
{
	return count < limit ? count : limit;
}

/* Sends the latest count items, oldest first. */
static void send_ring(const void *ring, uint32 size, uint32 capacity, uint32 written, uint32 count)
{
	for (uint32 i = written - count; i != written; i++)
		send_bytes((const char *)ring + i % capacity * size, size);
}

/* Finding a variable's name is slow, so it is done only now. */
static void name_subjects(void)
{
	char name[DESCRIPTION_SIZE];

	for (struct trace_subject *subject = trace.subjects;
	     subject < trace.subjects + trace.subject_count; subject++) {
		if (subject->job == EMPTY && subject->name[0] == '\0' && subject->id >= 0) {
			semaphore_name(subject->id, name);
			strlcpy(subject->name, name, sizeof subject->name);
		}
		if (subject->id == EMPTY &&
		    trace_details->locks[subject - trace.subjects].address < minheap)
			describe_stand_in(subject - trace.subjects);
	}
}

/* For each lock: its kind, and the variable that it is. */
static void send_locks(void)
{
	for (uint32 i = 0; i < trace.subject_count; i++) {
		const struct trace_lock *lock = &trace_details->locks[i];
		char name[DESCRIPTION_SIZE];

		if (trace.subjects[i].id != EMPTY)
			continue;
		send_text(lock->kind->noun);
		/* A stack holds other variables by now. */
		send_text(lock->address < minheap &&
					  name_object(lock->address, lock->kind->subject_size,
						      current_frame(), name, sizeof name)
				  ? name
				  : "");
	}
}

/* Keeps the sites in rising order, each once. Returns their new number. */
static uint32 add_site(uint32 site, uint32 count)
{
	uint32 *sites = trace_details->sites, low = 0;

	for (uint32 high = count; low < high;) {
		uint32 middle = (low + high) / 2;

		if (sites[middle] < site)
			low = middle + 1;
		else
			high = middle;
	}
	if (site == 0 || count == TRACE_SITES || (low < count && sites[low] == site))
		return count;
	memmove(&sites[low + 1], &sites[low], (count - low) * sizeof *sites);
	sites[low] = site;
	return count + 1;
}

static void send_sites(uint32 kept)
{
	const byte *unit = NULL;
	uint32 count = 0;

	for (uint32 i = 0; i < at_most(trace_details->report_count, TRACE_REPORTS); i++)
		count = add_site(trace_details->reports[i].site, count);
	for (uint32 i = 0; i < kept; i++)
		count = add_site(trace_details->contexts[i].site, count);
	send_word(count);
	for (const uint32 *site = trace_details->sites; count-- > 0; site++) {
		struct source_line source = next_source_line(&unit, *site);

		send_word(*site);
		send_word(source.line);
		send_text(source.file);
		send_text(function_at(*site));
	}
}

static void send_reports(void)
{
	uint32 kept = at_most(trace_details->report_count, TRACE_REPORTS);

	send_word(kept);
	send_ring(trace_details->reports, sizeof(struct trace_report), TRACE_REPORTS,
		  trace_details->report_count, kept);
}

static void send_details(uint32 kept)
{
	uint32 moment = trace_moment();
	uint32 first =
		kept > 0 ? trace_details->contexts[(trace.written - kept) % TRACE_RECORDS].moment
			 : moment;
	uint32 changes = at_most(moment - first, TRACE_CHANGES);
	uint32 header[] = { DETAILS_VERSION, NPROC,  NSEM,   cpu_count,
			    readylist,	     sleepq, moment, changes };

	send_bytes(header, sizeof header);
	send_sites(kept);
	send_locks();
	send_bytes(&trace_details->cells, sizeof trace_details->cells);
	send_ring(trace_details->contexts, sizeof(struct trace_context), TRACE_RECORDS,
		  trace.written, kept);
	send_ring(trace_details->changes, sizeof(struct trace_change), TRACE_CHANGES, moment,
		  changes);
	send_reports();
}

void trace_export(void)
{
	uint64 end = getticks();
	uint32 kept = at_most(trace.written, TRACE_RECORDS);
	uint32 header[] = { trace.written, kept, trace.subject_count, trace.subjects_ran_out,
			    ctr1000 };

	name_subjects();
	send_bytes(&end, sizeof end);
	send_bytes(header, sizeof header);
	send_bytes(trace.subjects, trace.subject_count * sizeof *trace.subjects);
	send_ring(trace.records, sizeof *trace.records, TRACE_RECORDS, trace.written, kept);
	send_details(kept);
}
