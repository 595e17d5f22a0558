/* Shares a screen between the parts of a story. The explanation is always whole, the table gets
 * what it needs to show the failure, and the program's output gets the rest. */
#include <check/stepping/output.h>
#include <check/story/choose.h>
#include <check/story/mark.h>
#include <check/story/page.h>
#include <check/story/record.h>
#include <check/story/table.h>
#include <check/story/wording.h>
#include <driver/tty.h>
#include <string.h>

#define PAGE_HEIGHT 40
#define FIXED_LINES 9 /* headings, blank lines, the summary, the token and the verdict */
#define MOST_NAMED 3  /* processes that are left out with the same fate */
#define PROSE_SIZE 32768
#define CONTINUATION "\n        "
#define CYCLE_CONTINUATION "\n    |       "

static struct prose {
	char text[PROSE_SIZE];
	int32 length, line_start, last_space, column, lines;
} explanation, notes, *current;

/* The line that draws a cycle of waits must not have gaps. */
static const char *break_for(const char *line)
{
	if (strncmp(line, "    +->", 7) == 0 || strncmp(line, "    |", 5) == 0)
		return CYCLE_CONTINUATION;
	return line[0] == ' ' ? CONTINUATION : "\n";
}

static void break_line(struct prose *prose)
{
	char *space = &prose->text[prose->last_space];
	int32 rest = prose->length - prose->last_space - 1;
	const char *line_break = break_for(&prose->text[prose->line_start]);
	int32 added = strlen(line_break);

	memmove(space + added, space + 1, rest);
	for (int32 i = 0; i < added; i++)
		space[i] = line_break[i];
	prose->length += added - 1;
	prose->line_start = prose->last_space + 1;
	prose->column = added - 1 + rest;
	prose->lines++;
}

/* Breaks a line that is too long at its last space. */
static void add_to_prose(char ch)
{
	struct prose *prose = current;

	if (prose->length + sizeof CYCLE_CONTINUATION >= PROSE_SIZE)
		return;
	if (ch == ' ')
		prose->last_space = prose->length;
	prose->text[prose->length++] = ch;
	prose->column += (ch & 0xc0) != 0x80;
	if (ch == '\n') {
		prose->line_start = prose->length;
		prose->column = 0;
		prose->lines++;
	} else if (prose->column > options.page_width &&
		   prose->last_space > prose->line_start + (int32)sizeof CYCLE_CONTINUATION) {
		break_line(prose);
	}
}

static void write_prose(struct prose *prose, void (*print)(void))
{
	current = prose;
	tty.capture = add_to_prose;
	print();
	tty.capture = NULL;
}

static void print_prose(const struct prose *prose)
{
	for (int32 i = 0; i < prose->length; i++)
		kputc(prose->text[i]);
}

static bool is_left_out_as(const struct actor *actor, const char *fate)
{
	return actor->pid != NULLPROC && !actor->is_shown && strcmp(fate_of(actor), fate) == 0;
}

/* Returns whether there were any. */
static bool list_left_out(const char *fate, const char *opening)
{
	int32 count = 0, named = 0;

	for (const struct actor *actor = cast; actor < cast + cast_size; actor++)
		count += is_left_out_as(actor, fate);
	if (count == 0)
		return false;
	kprintf("%s", opening);
	for (const struct actor *actor = cast; actor < cast + cast_size; actor++) {
		if (count <= MOST_NAMED && is_left_out_as(actor, fate))
			kprintf("%s\"%s\"", named++ > 0 ? ", " : "", actor->label);
	}
	if (count > MOST_NAMED)
		kprintf("%d processes", count);
	kprintf(" (%s)", fate);
	return true;
}

static void sum_up_the_rest(void)
{
	static const char *const fates[] = { "not started", "ready", "asleep", "blocked", "ended" };
	int32 hidden = count_steps(false) - count_steps(true);
	bool has_begun = false;

	for (uint32 i = 0; i < sizeof fates / sizeof fates[0]; i++)
		has_begun |= list_left_out(fates[i], has_begun ? "; " : "Not shown: ");
	if (hidden > 0)
		kprintf("%s%d step%s (see --full)", has_begun ? "; " : "Not shown: ", hidden,
			hidden == 1 ? "" : "s");
	if (hidden > 0 || has_begun)
		kprintf(".\n");
}

static void print_end_of_output(int32 room)
{
	uint32 length, start;
	const char *output = kept_output(&length);

	for (start = length; start > 0 && room > 0; room--) {
		for (start--; start > 0 && output[start - 1] != '\n';)
			start--;
	}
	if (start == length)
		return;
	kprintf("The program printed%s:\n", length - start < output_length ? ", at the end" : "");
	for (; start < length; start++)
		kputc(output[start]);
	kprintf(output[length - 1] == '\n' ? "\n" : "\n\n");
}

void print_page(int32 preemptions, void (*explain)(void))
{
	int32 room;

	write_prose(&explanation, explain);
	write_prose(&notes, explain_mark);
	room = PAGE_HEIGHT - FIXED_LINES - explanation.lines - notes.lines;
	room -= choose_rows(room);
	write_prose(&notes, sum_up_the_rest);
	for_each_row(row) {
		if (!row->is_hidden)
			put_in_words(row);
	}

	/* Its heading and a blank line take two. */
	print_end_of_output(options.tells_everything ? OUTPUT_SIZE : room - 2);
	kprintf("This schedule, with %d preemption%s, goes wrong:\n%s", preemptions,
		preemptions == 1 ? "" : "s", room >= 0 || options.tells_everything ? "\n" : "");
	print_rows();
	kprintf("\n");
	print_prose(&notes);
	kprintf("\n");
	print_prose(&explanation);
	record_story(preemptions, explanation.text, explanation.length);
}
