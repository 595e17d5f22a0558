/* Puts a row in the program's own terms. Looking names up is slow, so it is left until a row is
 * known to be shown. */
#include <check/story/wording.h>
#include <format.h>
#include <stdio.h>
#include <string.h>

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

void show_values(const struct row *row, char name[LABEL_SIZE], char before[24], char after[24])
{
	struct variable variable = variable_of(row);

	strlcpy(name, variable.name, LABEL_SIZE);
	show_value(row->before, row->hook.size, &variable, before);
	show_value(row->after, row->hook.size, &variable, after);
}

static const char *remark_on(const struct buffering *buffering)
{
	static const char *const remarks[] = { [NOT_LATE] = "",
					       [IS_MISSED] = " (store buffer)",
					       [IS_BEHIND] = " (store buffer)",
					       [IS_STALE] = " (stale)",
					       [ARRIVES] = " reaches memory" };

	return remarks[buffering->kind];
}

static void describe_access(struct row *row)
{
	struct variable variable = variable_of(row);
	bool reads = !row_writes(row);
	char before[24], after[24];

	show_value(row->before, row->hook.size, &variable, before);
	show_value(row->after, row->hook.size, &variable, after);
	if (row->is_pending)
		snprintf(row->text, LABEL_SIZE, "is about to %s %s", reads ? "read" : "write",
			 variable.name);
	else if (row->hook.kind == HOOK_ATOMIC)
		snprintf(row->text, LABEL_SIZE, "%s atomic %s -> %s", variable.name, before, after);
	else if (row->is_update)
		snprintf(row->text, LABEL_SIZE, "%s %s -> %s", variable.name, before, after);
	else
		snprintf(row->text, LABEL_SIZE, "%s %s %s", variable.name, reads ? "read" : "write",
			 reads ? before : after);
	strlcpy(strchr(row->text, '\0'), remark_on(&row->buffering),
		LABEL_SIZE - strlen(row->text));
}

void describe_call(const struct row *row, char text[LABEL_SIZE])
{
	snprintf(text, LABEL_SIZE, "%s(%s)%s", row->function,
		 row->target != NULL ? row->target->label : row->text,
		 row->blocks ? " blocks" : "");
}

void put_in_words(struct row *row)
{
	char call[LABEL_SIZE];

	if (row->kind == ROW_ACCESS) {
		describe_access(row);
	} else if (row->kind == ROW_PREEMPTED) {
		strcpy(row->text, "-- preempted --");
	} else if (row->kind == ROW_CALL) {
		describe_call(row, call);
		strcpy(row->text, call);
	}
}
