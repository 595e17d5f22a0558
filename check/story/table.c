/* Prints a replay as on a lecture slide: a column a process, a row a step that matters. */
#include <check/story/mark.h>
#include <check/story/table.h>
#include <stdio.h>
#include <string.h>

#define GAP 2	     /* between columns */
#define MARK_WIDTH 3 /* at the left, for the mark */
#define NARROWEST 12 /* a column whose longer cells reach into the next */

/* Each is tried in turn, until the table fits the page. */
static enum layout {
	ROOMY,
	BARE_LINES,	/* no file names, if there is only one file */
	OVERHANGING,	/* narrower columns */
	SHARED_COLUMNS, /* one for all the processes of a name */
	LIST
} layout;

static struct column {
	const struct actor *first;
	int32 start, width;
	bool is_shared;
} columns[MOST_ACTORS], *column_of[MOST_ACTORS];
static int32 column_count, margin;
static const char *only_file;

static int32 larger(int32 a, int32 b)
{
	return a > b ? a : b;
}

/* In characters, which in UTF-8 may take several bytes. */
static int32 width_of(const char *text)
{
	int32 width = 0;

	for (; *text != '\0'; text++)
		width += (*text & 0xc0) != 0x80;
	return width;
}

static void print_padded(const char *text, int32 width)
{
	kprintf("%s%*s", text, larger(width - width_of(text), 0), "");
}

static bool has_cell(const struct row *row)
{
	return !row->is_hidden && row->kind != ROW_LOOP;
}

static const char *site_of(const struct row *row)
{
	static char text[LABEL_SIZE];
	struct source_line source = line_of(row);

	if (source.line == 0)
		return "";
	if (layout != ROOMY && only_file != NULL)
		snprintf(text, sizeof text, "%d", source.line);
	else
		snprintf(text, sizeof text, "%s:%d", source.file, source.line);
	return text;
}

static const char *cell_of(const struct row *row)
{
	static char text[ACTOR_LABEL_SIZE + LABEL_SIZE];

	if (!column_of[row->actor - cast]->is_shared)
		return row->text;
	snprintf(text, sizeof text, "%s %s", row->actor->label + strlen(row->actor->name),
		 row->text);
	return text;
}

static const char *heading_of(const struct column *column)
{
	static char text[ACTOR_LABEL_SIZE];

	strlcpy(text, column->first->label,
		column->is_shared ? strlen(column->first->name) + 1 : sizeof text);
	return text;
}

static void assign_columns(void)
{
	column_count = 0;
	for (const struct actor *actor = cast; actor < cast + cast_size; actor++) {
		struct column *column = columns;

		if (!actor->is_shown)
			continue;
		while (column < columns + column_count &&
		       (layout != SHARED_COLUMNS || strcmp(column->first->name, actor->name) != 0))
			column++;
		if (column == columns + column_count)
			columns[column_count++] = (struct column){ actor };
		else
			column->is_shared = true;
		column_of[actor - cast] = column;
	}
}

/* Returns the width of the longest line. */
static int32 place_columns(int32 widest)
{
	int32 start = MARK_WIDTH + margin + GAP, longest = 0;

	for (struct column *column = columns; column < columns + column_count; column++) {
		int32 heading = width_of(heading_of(column));

		column->start = start;
		longest = larger(longest, start + larger(column->width, heading));
		start += larger(column->width < widest ? column->width : widest, heading) + GAP;
	}
	return longest;
}

static bool lay_out(void)
{
	int32 widest = LABEL_SIZE;

	assign_columns();
	margin = sizeof "line" - 1;
	for_each_row(row) {
		struct column *column = column_of[row->actor - cast];

		if (has_cell(row)) {
			margin = larger(margin, width_of(site_of(row)));
			column->width = larger(column->width, width_of(cell_of(row)));
		}
	}
	while (place_columns(widest) > options.page_width && layout >= OVERHANGING &&
	       widest > NARROWEST)
		widest--;
	return place_columns(widest) <= options.page_width;
}

static void find_only_file(void)
{
	for_each_row(row) {
		if (!has_cell(row) || line_of(row).line == 0)
			continue;
		if (only_file != NULL && strcmp(only_file, line_of(row).file) != 0) {
			only_file = NULL;
			return;
		}
		only_file = line_of(row).file;
	}
}

static void print_headings(void)
{
	kprintf("%*s%-*s", MARK_WIDTH, "", margin + GAP, "line");
	for (int32 i = 0; i < column_count && layout != LIST; i++)
		print_padded(heading_of(&columns[i]),
			     i + 1 < column_count ? columns[i + 1].start - columns[i].start : 0);
	kprintf(layout == LIST ? "process\n" : "\n");
}

static void print_row(const struct row *row)
{
	int32 start =
		layout == LIST ? MARK_WIDTH + margin + GAP : column_of[row->actor - cast]->start;

	kprintf("%-*s", MARK_WIDTH, row == marked.row ? ">>" : "");
	print_padded(site_of(row), start - MARK_WIDTH);
	if (layout == LIST) {
		print_padded(row->actor->label, PNMLEN + GAP);
		kprintf(" ");
	}
	kprintf("%s\n", cell_of(row));
}

void print_rows(void)
{
	find_only_file();
	for (layout = ROOMY; !lay_out() && layout != LIST;)
		layout++;
	print_headings();
	if (rows_ran_out)
		kprintf("%*s... (the earliest steps were not kept)\n", MARK_WIDTH, "");
	for_each_row(row) {
		if (!row->is_hidden && row->steps_before > 0)
			kprintf("%*s... (%d step%s)\n", MARK_WIDTH, "", row->steps_before,
				row->steps_before == 1 ? "" : "s");
		if (has_cell(row))
			print_row(row);
		else if (!row->is_hidden)
			kprintf("%s\n", row->text);
	}
}
