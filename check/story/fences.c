/* Every write of a replay passes through a store buffer, but the story mentions that only if
 * another process used the variable meanwhile. A fence belongs between such a write and the next
 * read of shared memory by its process, since that read has overtaken it.
 */
#include <check/stepping/current.h>
#include <check/story/wording.h>
#include <check/tso/tso.h>
#include <debug/symbols.h>
#include <inspect.h>
#include <string.h>

#define MOST_FENCES 3

static struct fence {
	struct row write, missing_access, last_write, read;
} fences[MOST_FENCES];
static int32 fence_count;

static bool overlaps(const struct hook *hook, uint32 address, uint32 size)
{
	return hook->address < address + size && address < hook->address + hook->size;
}

/* NULL if it has none, or if the early rows have been dropped. */
static struct row *row_of(const struct buffered_write *write)
{
	return write->label != 0 && !rows_ran_out ? &rows[write->label - 1] : NULL;
}

/* Marks the writes of others that the row's access does not see. Returns whether one of them has
 * another value than memory. */
static bool note_missed_writes(const struct row *access, int32 number)
{
	bool differs = false;

	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		int32 length;
		const struct buffered_write *writes = buffer_of(pid, &length);
		bool is_behind = false;

		for (int32 i = 0; i < length && pid != access->pid; i++) {
			struct row *row = row_of(&writes[i]);

			if (row == NULL)
				continue;
			if (overlaps(&access->hook, writes[i].address, writes[i].size)) {
				differs |= memcmp(writes[i].bytes, (const void *)writes[i].address,
						  writes[i].size) != 0;
				if (row->buffering.kind != IS_MISSED)
					row->buffering = (struct buffering){ IS_MISSED, number };
				is_behind = true;
			} else if (is_behind && row->buffering.kind == NOT_LATE) {
				row->buffering.kind = IS_BEHIND;
			}
		}
	}
	return differs;
}

static void record_arrival(const struct buffered_write *write)
{
	struct row *row = row_of(write), *arrival;

	finish_row();
	if (row == NULL)
		return;
	note_missed_writes(row, row - rows);
	row->buffering.left_at = row_count;
	if (row->buffering.kind == NOT_LATE || row_count == MAX_ROWS)
		return;
	arrival = add_row(row->pid, 0);
	*arrival = *row;
	arrival->buffering.kind = ARRIVES;
}

static bool is_forwarded(const struct hook *hook)
{
	int32 length;
	const struct buffered_write *writes = buffer_of(currpid, &length);

	for (int32 i = 0; i < length; i++) {
		if (hook->address >= writes[i].address &&
		    hook->address + hook->size <= writes[i].address + writes[i].size)
			return true;
	}
	return false;
}

static void follow_access(struct row *row)
{
	int32 length;
	struct buffered_write *newest = buffer_of(currpid, &length);

	newest += length - 1;
	if (writes(&row->hook) && length > 0 && newest->label == 0 &&
	    newest->address == row->hook.address) {
		newest->label = row_count;
		if (length > 1 && row_of(newest - 1) != NULL &&
		    row_of(newest - 1)->buffering.kind != NOT_LATE)
			row->buffering.kind = IS_BEHIND;
	} else if (!is_forwarded(&row->hook) && note_missed_writes(row, row - rows) &&
		   !writes(&row->hook)) {
		row->buffering.kind = IS_STALE;
	}
}

void follow_store_buffers(const struct hook *hook, struct call_frame frame)
{
	static const struct buffer_observer observer = { record_arrival, finish_row };

	if (!options.has_buffers)
		return;
	buffer_observer = &observer;
	if (hook->kind == HOOK_ATOMIC && hook->size == 0)
		strcpy(add_row(currpid, program_site(frame))->text, "fence");
	else if (row_count > 0 && rows[row_count - 1].kind == ROW_ACCESS &&
		 memcmp(&rows[row_count - 1].hook, hook, sizeof *hook) == 0)
		follow_access(&rows[row_count - 1]);
}

/* A read of its own write overtakes nothing. */
static bool reads_write_since(const struct row *read, const struct row *first)
{
	for (const struct row *row = first; row < read; row++) {
		if (row->pid == read->pid && row->kind == ROW_ACCESS && writes(&row->hook) &&
		    row->buffering.kind != ARRIVES && row->hook.address == read->hook.address &&
		    row->hook.size >= read->hook.size)
			return true;
	}
	return false;
}

static bool are_on_one_line(const struct row *a, const struct row *b)
{
	struct source_line first = source_line_at(a->site), second = source_line_at(b->site);

	return first.line == second.line && strcmp(first.file, second.file) == 0;
}

static void add_fence(const struct row *write, const struct row *last_write, const struct row *read)
{
	for (int32 i = 0; i < fence_count; i++) {
		if (are_on_one_line(&fences[i].last_write, last_write))
			return;
	}
	fences[fence_count++] =
		(struct fence){ *write, rows[write->buffering.missed_by], *last_write, *read };
}

static void look_for_overtaking_read(const struct row *write)
{
	const struct row *end = rows + (write->buffering.left_at ?: row_count), *last_write = write;

	for (const struct row *row = write + 1; row < end; row++) {
		if (row->pid != write->pid || row->kind != ROW_ACCESS ||
		    row->buffering.kind == ARRIVES ||
		    sharing_of(row->hook.address, row->hook.size) == PRIVATE)
			continue;
		if (writes(&row->hook)) {
			last_write = row;
		} else if (!reads_write_since(row, write)) {
			add_fence(write, last_write, row);
			return;
		}
	}
}

void find_missing_fences(void)
{
	buffer_observer = NULL;
	for (int32 i = 0; i < row_count && fence_count < MOST_FENCES && !rows_ran_out; i++) {
		if (rows[i].buffering.kind == IS_MISSED)
			look_for_overtaking_read(&rows[i]);
	}
}

static void print_access(const struct row *row, const char *verb)
{
	char name[LABEL_SIZE];

	name_access(row, name);
	kprintf("\"%s\" %s %s at ", row->actor->label, verb, name);
	print_site(row->site);
}

static void explain_fence(const struct fence *fence)
{
	kprintf("\n");
	print_access(&fence->write, "wrote");
	kprintf(", but the write waited in its store buffer.\nMeanwhile ");
	print_access(&fence->read, "went on to read");
	kprintf(",\nand ");
	print_access(&fence->missing_access,
		     writes(&fence->missing_access.hook) ? "wrote" : "read");
	kprintf(".\nA fence belongs ");
	if (are_on_one_line(&fence->last_write, &fence->read)) {
		kprintf("between the write and the read at ");
	} else {
		kprintf("after ");
		print_site(fence->last_write.site);
		kprintf(" and before ");
	}
	print_site(fence->read.site);
	kprintf(".\n");
}

void explain_missing_fences(void)
{
	for (int32 i = 0; i < fence_count; i++)
		explain_fence(&fences[i]);
	if (fence_count > 0)
		kprintf("Write %s. Then check again: other code may need one too.\n",
			speaks_of_threads
				? "atomic_thread_fence(memory_order_seq_cst); there, from "
				  "<stdatomic.h>"
				: "memory_barrier(); there, from <atomic.h>");
}
