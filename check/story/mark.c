/* Chooses the row to mark, and says why it is that one. */
#include <check/story/mark.h>
#include <check/story/turning_point.h>
#include <check/story/wording.h>
#include <string.h>

#define PROMPT_ROWS 12 /* between the point of no return and a failure that follows at once */

struct mark marked;

/* The row of that move; or if it has none, the latest row of the process before it. */
static struct row *row_at(struct moment moment)
{
	struct row *latest = NULL;

	for_each_row(row) {
		if (row->pid != moment.pid || row->kind == ROW_LOOP || row->kind == ROW_PREEMPTED)
			continue;
		if (moment.is_wake ? row->kind == ROW_WAKES && row->hooks == moment.hooks
				   : row->hooks == moment.hooks + 1)
			return row;
		if (row->hooks <= moment.hooks)
			latest = row;
	}
	return latest;
}

static struct row *label_early_wakes(void)
{
	struct row *row = NULL;

	for (int32 i = 0; i < turning_point.early_wake_count && turning_point.needs_early_wake;
	     i++) {
		row = row_at(turning_point.early_wakes[i]);
		if (row != NULL && row->kind == ROW_WAKES) {
			row->kind = ROW_TEXT;
			strcpy(row->text, "wakes early");
		}
	}
	return row;
}

/* The last read of the old value, if there is one, is the read that the process acts on. */
static struct row *overtaker_of(const struct row *preemption)
{
	struct row *found = NULL;

	for (struct row *row = rows + (preemption - rows) + 1;
	     row < rows + row_count && row->actor != preemption->actor && row->kind != ROW_LOOP;
	     row++) {
		if (row->kind == ROW_PREEMPTED || !rows_conflict(row, preemption))
			continue;
		if (row_writes(row))
			return found ?: row;
		found = row;
	}
	return found;
}

static void find_overtaking(void)
{
	for_each_row(row) {
		if (row->kind == ROW_LOOP)
			return;
		/* Taking a lock that another wants is seldom the mistake. */
		if (row->kind == ROW_PREEMPTED &&
		    (row->function == NULL || marked.no_return == NULL) &&
		    (marked.row = overtaker_of(row)) != NULL) {
			marked.preemption = row;
			return;
		}
	}
}

/* If the point of no return is the taking of a lock, what is done under the lock says more. */
static struct row *row_of_no_return(void)
{
	struct row *row = row_at(turning_point.no_return), *next = row;

	if (row == NULL || !is_call_of(row, " wait mutex_lock "))
		return row;
	do
		next++;
	while (next < rows + row_count && is_private(next));
	return next < rows + row_count && next->kind == ROW_ACCESS && next->actor == row->actor
		       ? next
		       : row;
}

static int32 rows_after(const struct row *row)
{
	int32 count = 0;

	while (++row < rows + row_count)
		count += !is_private(row);
	return count;
}

static struct row *last_step_of_failure(void)
{
	struct row *last = NULL;

	for_each_row(row) {
		if (row->kind == ROW_LOOP)
			break;
		if (row->actor->is_involved && row->kind != ROW_PREEMPTED &&
		    row->kind != ROW_ENDS && !row->is_pending)
			last = row;
	}
	return last;
}

static struct row *first_stale_read(void)
{
	for_each_row(row) {
		if (row->buffering.kind == IS_STALE)
			return row;
	}
	return NULL;
}

void place_mark(enum verdict verdict)
{
	struct row *early_wake = label_early_wakes();
	bool is_prompt;

	marked.row = first_stale_read();
	if (marked.row != NULL) {
		marked.reason = MARK_STALE_READ;
		return;
	}
	if (turning_point.no_return.pid != NULLPROC)
		marked.no_return = row_of_no_return();
	/* The last steps before an assertion say little about why it fails. */
	is_prompt = marked.no_return == NULL ||
		    (verdict != DEADLOCK && rows_after(marked.no_return) <= PROMPT_ROWS);
	if (verdict != RACE)
		find_overtaking();
	if (marked.row != NULL && (is_prompt || marked.row == marked.no_return)) {
		marked.reason = MARK_OVERTAKING;
		return;
	}
	marked.preemption = NULL;
	if (verdict != RACE && is_prompt && early_wake != NULL) {
		marked.reason = MARK_EARLY_WAKE;
		marked.row = early_wake;
	} else if (marked.no_return != NULL) {
		marked.reason = MARK_NO_RETURN;
		marked.row = marked.no_return;
	} else {
		marked.reason = loop_row != NULL ? MARK_BEFORE_LOOP : MARK_FAILURE;
		marked.row = last_step_of_failure();
	}
}

static void explain_overtaking(void)
{
	const struct row *pending = marked.preemption;
	char name[LABEL_SIZE];

	kprintf("\"%s\" gets in before the preempted \"%s\" can ", marked.row->actor->label,
		pending->actor->label);
	if (pending->function != NULL) {
		describe_call(pending, name);
		kprintf("call %s.\n", name);
	} else {
		name_access(pending, name);
		kprintf("%s %s.\n", row_writes(pending) ? "write" : "read", name);
	}
}

void explain_mark(void)
{
	if (marked.row == NULL)
		return;
	kprintf(">> Goes wrong here");
	if (marked.reason == MARK_OVERTAKING) {
		kprintf(": ");
		explain_overtaking();
	} else if (marked.reason == MARK_EARLY_WAKE) {
		kprintf(": \"%s\" wakes before the others have done their work.\n",
			marked.row->actor->label);
	} else if (marked.reason == MARK_STALE_READ) {
		kprintf(": this read misses a write that is still in a store buffer.\n");
	} else if (marked.reason == MARK_NO_RETURN) {
		kprintf(". Before this step, the run could still have ended well.\n");
	} else {
		kprintf(marked.reason == MARK_BEFORE_LOOP ? ". This step leads into the loop.\n"
							  : ".\n");
	}
}
