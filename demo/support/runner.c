/* The demo command: options, variants and the closing line. */
#include <demo.h>
#include <processors.h>
#include <shell.h>
#include <stdio.h>
#include <string.h>
#include <topology.h>
#include <trace.h>

#define MAX_VARIANTS 10
#define SUMMARY_COLUMN 19

extern const struct demo demos_start[], demos_end[]; /* from kernel.ld */

static char results[MAX_VARIANTS][RESULT_SIZE];
static int32 variants_run;
static const struct demo_variant *running;

#define for_each_option(option, demo) \
	for (const struct demo_option *option = (demo)->options; option && option->name; option++)
#define for_each_variant(variant, demo) \
	for (const struct demo_variant *variant = (demo)->variants; variant->run; variant++)

static const char *demo_name_at(int32 index)
{
	return index < demos_end - demos_start ? demos_start[index].name : NULL;
}

const char *demo_variant_name(void)
{
	return running->name;
}

bool demo_is(const char *variant)
{
	return strcmp(running->name, variant) == 0;
}

void demo_result(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(results[variants_run], RESULT_SIZE, format, args);
	va_end(args);
}

static shellcmd list_demos(void)
{
	struct pager pager = { 0 };
	int32 width = output_is_on_screen() ? 16 : 17;

	for (const struct demo *demo = demos_start; demo < demos_end; demo++)
		pager_printf(&pager, "%-*s %s\n", width, demo->name, demo->summary);
	pager_printf(&pager,
		     "demo NAME runs one; demo NAME --help shows its variants and options.\n");
	return SHELL_OK;
}

/* On a terminal the pager chooses where the lines break. */
static void print_watch(struct pager *pager, const struct demo *demo)
{
	if (!output_is_on_screen()) {
		printf("%s\n", demo->watch);
		return;
	}
	for (const char *next = demo->watch; *next != '\0'; next++)
		pager_printf(pager, "%c", *next == '\n' ? ' ' : *next);
	pager_printf(pager, "\n");
}

static shellcmd explain(const struct demo *demo)
{
	struct pager pager = { 0 };
	bool has_choice = demo->variants->name != NULL;

	pager_printf(&pager, "usage: demo %s%s%s\n", demo->name, has_choice ? " [VARIANT]" : "",
		     demo->options != NULL ? " [--OPTION VALUE]..." : "");
	print_watch(&pager, demo);
	pager.indent = SUMMARY_COLUMN;
	for_each_variant(variant, demo) {
		if (has_choice)
			pager_printf(&pager, "  %-16s %s\n", variant->name, variant->summary);
	}
	for_each_option(option, demo) {
		pager_printf(&pager, "  --%-14s %s ", option->name, option->summary);
		if (option->text != NULL)
			pager_printf(&pager, "(default %s)\n", option->initial_text);
		else
			pager_printf(&pager, "(%d to %d; default %d)\n", option->least,
				     option->most, option->initial);
	}
	return SHELL_OK;
}

/* Reads --name value or --name=value, and moves *word to its last word. */
static bool read_option(const struct demo *demo, char ***word)
{
	char *name = **word + 2, *value = strchr(name, '=');

	if (value != NULL)
		*value++ = '\0';
	for_each_option(option, demo) {
		if (strcmp(option->name, name) != 0)
			continue;
		if (value == NULL && (value = *++*word) == NULL)
			return !command_error("demo %s: --%s needs a value", demo->name, name);
		if (option->text != NULL)
			*option->text = value;
		return option->text != NULL ||
		       parse_number(name - 2, value, option->least, option->most, option->value);
	}
	return !command_error("demo %s: there is no option --%s; try --help", demo->name, name);
}

static bool read_arguments(const struct demo *demo, char **word, const struct demo_variant **only)
{
	for_each_option(option, demo) {
		if (option->text != NULL)
			*option->text = option->initial_text;
		else
			*option->value = option->initial;
	}
	for (; *word != NULL; word++) {
		if (strncmp(*word, "--", 2) == 0) {
			if (!read_option(demo, &word))
				return false;
			continue;
		}
		if (*only != NULL)
			return !command_error("demo %s: give one variant, or none for all",
					      demo->name);
		for_each_variant(variant, demo) {
			if (variant->name != NULL && strcmp(variant->name, *word) == 0)
				*only = variant;
		}
		if (*only == NULL)
			return !command_error("demo %s: there is no variant \"%s\"; try --help",
					      demo->name, *word);
	}
	return true;
}

static void run_variant(const struct demo_variant *variant)
{
	if (variant->name != NULL)
		printf("\n== %s: %s\n", variant->name, variant->summary);
	results[variants_run][0] = '\0';
	running = variant;
	demo_set_stage();
	variant->run();
	demo_clear_stage();
	variants_run++;
}

static void print_result(const char *label, const char *result)
{
	pager_printf(&(struct pager){ .indent = (int32)strlen(label) }, "%s%s\n", label, result);
}

static void print_result_line(const struct demo *demo)
{
	printf("\nresult:");
	for (int32 i = 0; i < variants_run; i++)
		printf("%s %s: %s", i > 0 ? ";" : "", demo->variants[i].name, results[i]);
	printf("\n");
}

static void print_result_table(const struct demo *demo)
{
	struct pager pager = { 0 };
	size_t width = strlen("variant");

	for_each_variant(variant, demo) {
		if (strlen(variant->name) > width)
			width = strlen(variant->name);
	}
	pager.indent = (int32)width + 2;
	pager_printf(&pager, "\n%-*sresult\n", pager.indent, "variant");
	pager_printf(&pager, "%-*s------\n", pager.indent, "-------");
	for (int32 i = 0; i < variants_run; i++)
		pager_printf(&pager, "%-*s%s\n", pager.indent, demo->variants[i].name, results[i]);
}

static bool reader_wants(const struct demo_variant *next, int32 variant_count)
{
	char hint[SCREEN_COLUMNS];

	snprintf(hint, sizeof hint, "runs \"%s\" (%d of %d)", next->name, variants_run + 1,
		 variant_count);
	/* Under the trace command, the time spent in pauses would fill the lanes. */
	return trace_is_for_command() || pause_for_reader(hint);
}

static void run_all(const struct demo *demo)
{
	int32 variant_count = 0;

	for_each_variant(variant, demo)
		variant_count++;
	for_each_variant(variant, demo) {
		if (variants_run > 0 && output_is_on_screen() &&
		    !reader_wants(variant, variant_count))
			break;
		run_variant(variant);
		print_result("   ", results[variants_run - 1]);
	}
	if (output_is_on_screen())
		print_result_table(demo);
	else
		print_result_line(demo);
}

static shellcmd run_demo(const struct demo *demo, char **words)
{
	const struct demo_variant *only = NULL;

	for (char **word = words; *word != NULL; word++) {
		if (strcmp(*word, "--help") == 0)
			return explain(demo);
	}
	if (!demo_begin())
		return command_error("demo: another demo is still running");
	if (!read_arguments(demo, words, &only))
		return SHELL_ERROR;
	print_watch(&(struct pager){ 0 }, demo);
	if (demo->needs_topology && machine_topology()->nodes == 1 &&
	    machine_topology()->cores == cpu_count) {
		print_result("result: ", "not run: it needs nodes or hardware threads, from "
					 "turnstile run --topology 2x2x2");
		return SHELL_OK;
	}
	if (demo->is_parallel && cpu_count == 1) {
		print_result("result: ",
			     "not run: it needs more processors, from turnstile run --cpus 2 or "
			     "make run CPUS=2");
		return SHELL_OK;
	}
	setaffinity(getpid(), demo->is_parallel ? ANY_CPU : 1);
	variants_run = 0;
	if (only == NULL && demo->variants->name != NULL) {
		run_all(demo);
	} else {
		run_variant(only ?: demo->variants);
		print_result("result: ", results[0]);
	}
	return SHELL_OK;
}

static shellcmd demo_command(int32 nargs, char *args[])
{
	if (nargs == 1)
		return list_demos();
	for (const struct demo *demo = demos_start; demo < demos_end; demo++) {
		if (strcmp(demo->name, args[1]) == 0)
			return run_demo(demo, args + 2);
	}
	return command_error("demo: there is no demo \"%s\"; demo alone lists them", args[1]);
}

COMMAND(demo, "[NAME [VARIANT] [--OPTION VALUE]...]", "list the demos, or run one", demo_command,
	.most = ANY_NUMBER, .suggest = demo_name_at);
