/* Sends the host a story, and the processes that end up idle, for the file of --json. */
#include <check/stepping/output.h>
#include <check/story/mark.h>
#include <check/story/record.h>
#include <check/story/scenes.h>
#include <check/story/turning_point.h>

static const char *kind_of(const struct row *row)
{
	static const char *const kinds[] = {
		[ROW_TEXT] = "other",	[ROW_CALL] = "call",	[ROW_PREEMPTED] = "preempted",
		[ROW_BLOCKS] = "block", [ROW_SLEEPS] = "sleep", [ROW_WAKES] = "wake",
		[ROW_ENDS] = "end"
	};

	if (row->kind != ROW_ACCESS)
		return kinds[row->kind];
	if (row->is_update || row->hook.kind == HOOK_ATOMIC)
		return "update";
	return row_writes(row) ? "write" : "read";
}

static void record_step(const struct row *row)
{
	record_text("steps", "");
	record_text("steps.process", row->actor->label);
	record_text("steps.kind", kind_of(row));
	record_text("steps.text", row->text);
	if (line_of(row).line != 0) {
		record_text("steps.file", line_of(row).file);
		record_number("steps.line", line_of(row).line);
	}
	if (row->steps_before > 0)
		record_number("steps.gap", row->steps_before);
}

static void record_process(const struct actor *actor)
{
	record_text("processes", "");
	record_text("processes.label", actor->label);
	record_text("processes.name", actor->name);
	record_number("processes.pid", actor->pid);
	record_text("processes.state", fate_of(actor));
}

void record_idle_process(pid32 pid, const char *awaited)
{
	record_text("idle", "");
	record_text("idle.name", proctab[pid].prname);
	record_number("idle.pid", pid);
	record_text("idle.waits_for", awaited);
}

void record_story(int32 preemptions, const char *explanation, uint32 length)
{
	uint32 count = 0;
	const char *output;

	if (!options.sends_record)
		return;
	record_number("preemptions", preemptions);
	record_number("needs_early_wake", turning_point.needs_early_wake);
	send_field("explanation", '=', explanation, length);
	output = kept_output(&length);
	send_field("output", '=', output, length);
	for (const struct actor *actor = cast; actor < cast + cast_size; actor++) {
		if (actor->pid != NULLPROC)
			record_process(actor);
	}
	for_each_row(row) {
		if (row == marked.row || row == loop_row)
			record_number(row == loop_row ? "loop_start" : "marked_step", count);
		if (!row->is_hidden && row->kind != ROW_LOOP) {
			record_step(row);
			count++;
		}
	}
	record_scenes();
}
