/* Prints a replay as on a lecture slide: a column a process, a row a step that matters. */
#include <boot.h>
#include <check/reductions/sharing.h>
#include <check/story/table.h>
#include <debug/symbols.h>
#include <format.h>
#include <stdio.h>
#include <string.h>

#define FIRST_SHOWN 30
#define LAST_SHOWN 90
#define WIDEST_TABLE 130

static int32 column_of[NPROC], widths[NPROC];

static struct variable variable_of(const struct row *row)
{
	struct variable variable = { .kind = VALUE_SIGNED };
	struct symbol symbol;

	if (local_variable_at(row->owner_pc, row->owner_frame, row->hook.address, row->hook.size,
			      &variable))
		return variable;
	if (symbol_at(row->hook.address, &symbol))
		snprintf(variable.name, sizeof variable.name, "%.*s",
			 (int)strcspn(symbol.name, "."), symbol.name);
	else
		snprintf(variable.name, sizeof variable.name, "[%#x]", row->hook.address);
	return variable;
}

void name_access(const struct row *row, char name[LABEL_SIZE])
{
	strlcpy(name, variable_of(row).name, LABEL_SIZE);
}

static const char *show_value(uint64 value, uint32 size, const struct variable *variable,
			      char text[24])
{
	int32 unused_bits = 64 - 8 * size;

	if (size > sizeof value)
		snprintf(text, 24, "%u bytes", size);
	else if (variable->kind == VALUE_SIGNED)
		snprintf(text, 24, "%lld", (long long)(value << unused_bits) >> unused_bits);
	else if (variable->kind == VALUE_REAL)
		format_real(text, 24, &value, size);
	else
		snprintf(text, 24, variable->kind == VALUE_POINTER ? "%#llx" : "%llu", value);
	return text;
}

static void describe_access(struct row *row)
{
	struct variable variable = variable_of(row);
	bool reads = row->hook.kind == HOOK_READ || row->hook.kind == HOOK_VOLATILE_READ;
	char before[24], after[24];

	show_value(row->before, row->hook.size, &variable, before);
	show_value(row->after, row->hook.size, &variable, after);
	if (row->is_pending)
		snprintf(row->text, LABEL_SIZE, "is about to %s %s", reads ? "read" : "write",
			 variable.name);
	else if (row->hook.kind == HOOK_ATOMIC)
		snprintf(row->text, LABEL_SIZE, "%s atomic %s -> %s", variable.name, before, after);
	else
		snprintf(row->text, LABEL_SIZE, "%s %s %s", variable.name, reads ? "read" : "write",
			 reads ? before : after);
	strlcpy(strchr(row->text, '\0'), remark_on(&row->buffering),
		LABEL_SIZE - strlen(row->text));
}

/* The size that malloc keeps in front of a block is no variable of the program's. */
static bool is_bookkeeping(uint32 code)
{
	return code < (uint32)program_code_start &&
	       is_listed(function_at(code), " malloc realloc free header_of ");
}

static bool matters(const struct row *row)
{
	if (row->kind != ROW_ACCESS || row->is_pending ||
	    row->hook.address < (uint32)kernel_data_end)
		return true;
	return (sharing_of(row->hook.address, row->hook.size) != PRIVATE ||
		(row->hook.kind > HOOK_WRITE && row->owner_pc == 0)) &&
	       !is_bookkeeping(row->hook.code);
}

/* Leaves the rows that are to be printed. Returns how many it took from the middle. */
static int32 select_rows(void)
{
	int32 kept = 0, omitted;

	for (int32 i = 0; i < row_count; i++) {
		if (matters(&rows[i]))
			rows[kept++] = rows[i];
	}
	omitted = kept > FIRST_SHOWN + LAST_SHOWN ? kept - FIRST_SHOWN - LAST_SHOWN : 0;
	row_count = kept - omitted;
	for (int32 i = FIRST_SHOWN; i < row_count; i++)
		rows[i] = rows[i + omitted];
	return omitted;
}

/* Returns the width of the whole table. */
static int32 lay_out(void)
{
	int32 total = 0;

	for (struct row *row = rows; row < rows + row_count; row++) {
		int32 *width = &widths[row->pid];

		if (row->kind == ROW_ACCESS)
			describe_access(row);
		if (row->kind == ROW_LOOP)
			continue;
		if ((int32)strlen(row->text) + 2 > *width)
			*width = (int32)strlen(row->text) + 2;
		if ((int32)strlen(proctab[row->pid].prname) + 2 > *width)
			*width = (int32)strlen(proctab[row->pid].prname) + 2;
	}
	for (pid32 pid = 0; pid < NPROC; pid++) {
		column_of[pid] = total;
		total += widths[pid];
	}
	return total;
}

static int32 format_site(uint32 site, char text[LABEL_SIZE])
{
	struct source_line source =
		site != 0 ? source_line_at(site) : (struct source_line){ "", 0 };

	text[0] = '\0';
	return source.line != 0 ? snprintf(text, LABEL_SIZE, "%s:%d", source.file, source.line) : 0;
}

void print_rows(void)
{
	int32 omitted = select_rows(), total = lay_out(), margin = 4;
	bool in_columns = total <= WIDEST_TABLE;
	char site[LABEL_SIZE];

	for (int32 i = 0; i < row_count; i++) {
		if (format_site(rows[i].site, site) > margin)
			margin = (int32)strlen(site);
	}
	kprintf("%-*s  ", margin, "line");
	for (pid32 pid = 0; pid < NPROC && in_columns; pid++) {
		if (widths[pid] > 0)
			kprintf("%-*s", column_of[pid] + widths[pid] < total ? widths[pid] : 0,
				proctab[pid].prname);
	}
	kprintf(in_columns ? "\n" : "process          (too many for a column each)\n");
	for (const struct row *row = rows; row < rows + row_count; row++) {
		if ((row == rows + FIRST_SHOWN && omitted > 0) || (row == rows && rows_ran_out))
			kprintf("... (steps left out)\n");
		format_site(row->site, site);
		if (row->kind == ROW_LOOP)
			kprintf("%s\n", row->text);
		else if (in_columns)
			kprintf("%-*s  %*s%s\n", margin, site, column_of[row->pid], "", row->text);
		else
			kprintf("%-*s  %-16s %s\n", margin, site, proctab[row->pid].prname,
				row->text);
	}
}
