/* Fits output to the terminal: it breaks long lines, and waits for the reader at a full screen. */
#include <boot.h>
#include <console.h>
#include <format.h>
#include <pager.h>
#include <stdio.h>
#include <string.h>
#include <xinu.h>

#define PAGE_ROWS 22 /* the line that was typed and the hint take the other two */
#define CONTROL_C 3
#define CONTROL_D 4

bool output_is_on_screen(void)
{
	return console_is_terminal() && stdout == CONSOLE;
}

/* The standard input of a background job, or of a later stage of a pipeline, is not the console. */
static bool reader_is_present(void)
{
	return output_is_on_screen() && console_is_interactive() && stdin == CONSOLE &&
	       boot_option("cmd") == NULL;
}

static bool means_go_on(int32 key)
{
	return key == '\n' || key == ' ';
}

static bool means_stop(int32 key)
{
	return key == 'q' || key == 'Q' || key == CONTROL_C || key == CONTROL_D || key == EOF;
}

static bool is_answer(int32 key)
{
	return means_go_on(key) || means_stop(key);
}

/* When several commands are pasted at once, a pause must not swallow the next one. */
static bool command_is_typed_ahead(void)
{
	return control(CONSOLE, TC_ICHARS, 0, 0) > 0 &&
	       !is_answer(control(CONSOLE, TC_NEXTC, 0, 0));
}

bool pause_for_reader(const char *hint)
{
	int32 key = '\n';

	if (!reader_is_present())
		return true;
	control(CONSOLE, TC_MODEK, 0, 0);
	control(CONSOLE, TC_NOECHO, 0, 0);
	if (!command_is_typed_ahead()) {
		printf("-- Enter %s; q stops --", hint);
		do
			key = getc(CONSOLE);
		while (!is_answer(key));
		printf("\r\033[K");
	}
	control(CONSOLE, TC_MODEC, 0, 0);
	control(CONSOLE, TC_ECHO, 0, 0);
	return means_go_on(key);
}

bool pager_make_room(struct pager *pager)
{
	if (pager->rows == PAGE_ROWS && !pager->stopped) {
		pager->stopped = !pause_for_reader("shows more");
		pager->rows = 0;
	}
	pager->rows++;
	return !pager->stopped;
}

static void show_row(struct pager *pager, int32 length)
{
	if (pager_make_room(pager))
		printf("%.*s\n", length, pager->row);
}

/* Shows the row up to its last space, or all that fits of one long word, and keeps the rest. */
static void break_row(struct pager *pager)
{
	int32 end = SCREEN_COLUMNS, rest;

	while (end > pager->indent && pager->row[end] != ' ')
		end--;
	if (end == pager->indent)
		end = SCREEN_COLUMNS;
	show_row(pager, end);
	end += pager->row[end] == ' ';
	rest = pager->length - end;
	memmove(pager->row + pager->indent, pager->row + end, rest);
	memset(pager->row, ' ', pager->indent);
	pager->length = pager->indent + rest;
}

static void add_character(void *context, char ch)
{
	struct pager *pager = context;

	if (ch == '\n') {
		show_row(pager, pager->length);
		pager->length = 0;
		return;
	}
	pager->row[pager->length++] = ch;
	if (pager->length > SCREEN_COLUMNS)
		break_row(pager);
}

void pager_printf(struct pager *pager, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (output_is_on_screen())
		format_to(add_character, pager, format, args);
	else
		vfprintf(stdout, format, args);
	va_end(args);
}
