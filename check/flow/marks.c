/* Looks up the marks, and acts on those about additions and arguments. */
#include <boot.h>
#include <check/flow/marks.h>
#include <check/stepping/narrator.h>
#include <core/stack.h>

extern const struct mark flow_marks_start[], flow_marks_end[];

bool pids_may_matter, call_results_may_matter;

void marks_init(void)
{
	pids_may_matter = needs_real_values() || !boot_flag("pids-are-unobserved");
	call_results_may_matter = !boot_flag("results-are-unused");
}

const struct mark *mark_at(enum mark_kind kind, uint32 code)
{
	for (const struct mark *mark = flow_marks_start; mark < flow_marks_end; mark++) {
		if (mark->kind == kind && mark->first <= code && code <= mark->last)
			return mark;
	}
	return NULL;
}

bool is_part_of_addition(const struct hook *hook)
{
	return hook->address % hook->size == 0 && mark_at(MARK_ADDITION, hook->code) != NULL;
}

bool needs_real_values(void)
{
	return narrator != NULL || options.lists_output || options.unreduced;
}

void clear_printed_arguments(pid32 pid)
{
	/* create leaves the function above the saved registers, and the arguments above that. */
	uint32 *function = (uint32 *)((struct saved_context *)proctab[pid].prstkptr + 1);
	const struct mark *mark = mark_at(MARK_ARGUMENTS, *function);

	if (mark == NULL || needs_real_values())
		return;
	for (uint32 *argument = function + 1, bits = mark->arguments;
	     argument < (uint32 *)proctab[pid].prstkbase; argument++, bits >>= 1) {
		if (bits & 1)
			*argument = 0;
	}
}
