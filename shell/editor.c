/* The line editor: cursor keys, history and completion. */
#include "internal.h"
#include <console.h>
#include <ctype.h>
#include <pager.h>
#include <stdio.h>
#include <string.h>
#include <xinu.h>

#define HISTORY_SIZE 32
#define CONTROL(letter) ((letter)&0x1f)
#define KEY_DELETE 0x100

static struct {
	char *text;
	int32 length, cursor;
	bool overflowed;
} line;

static char history[HISTORY_SIZE][LINE_SIZE];
static int32 lines_entered, line_shown;

static bool continues_character(int32 index)
{
	return index < line.length && (line.text[index] & 0xc0) == 0x80;
}

/* The index of the next or the previous UTF-8 character. */
static int32 neighbour(int32 index, int32 direction)
{
	if (index + direction < 0 || index + direction > line.length)
		return index;
	do
		index += direction;
	while (index > 0 && continues_character(index));
	return index;
}

static void move_to(int32 target)
{
	for (; line.cursor < target; line.cursor++)
		putchar(line.text[line.cursor]);
	while (line.cursor > target) {
		if (!continues_character(--line.cursor))
			putchar('\b');
	}
}

/* Puts count bytes in place of those from start to end, and leaves the cursor after them. */
static void replace(int32 start, int32 end, const char *bytes, int32 count)
{
	if (line.length - (end - start) + count >= LINE_SIZE) {
		line.overflowed = true;
		return;
	}
	move_to(start);
	memmove(line.text + start + count, line.text + end, line.length - end + 1);
	memcpy(line.text + start, bytes, count);
	line.length += count - (end - start);
	line.overflowed &= line.length > 0;
	move_to(line.length);
	if (end > start)
		printf("\033[K");
	move_to(start + count);
}

static void insert_text(const char *bytes, int32 count)
{
	replace(line.cursor, line.cursor, bytes, count);
}

static void recall(int32 number)
{
	const char *text = history[(number + HISTORY_SIZE) % HISTORY_SIZE];

	if (number < 0 || number > lines_entered || number <= lines_entered - HISTORY_SIZE)
		return;
	if (line_shown == lines_entered)
		strcpy(history[lines_entered % HISTORY_SIZE], line.text);
	line_shown = number;
	replace(0, line.length, text, (int32)strlen(text));
}

static int32 word_start(int32 index)
{
	while (index > 0 && line.text[index - 1] != ' ')
		index--;
	return index;
}

static int32 previous_word_start(int32 index)
{
	while (index > 0 && line.text[index - 1] == ' ')
		index--;
	return word_start(index);
}

/* The possible completions of the word at start: the arguments that its command suggests, or else
 * the commands. Returns NULL after the last one. */
static const char *candidate(int32 start, int32 index)
{
	const char *before = line.text + previous_word_start(start);
	const struct command *command;
	char name[32] = "";

	strncat(name, before,
		start > 0 && strcspn(before, " ") < sizeof name ? strcspn(before, " ") : 0);
	command = command_named(name);
	if (command != NULL && command->suggest != NULL)
		return command->suggest(index);
	return command_at(index) != NULL ? command_at(index)->name : NULL;
}

static void list_candidates(int32 start)
{
	struct pager pager = { 0 };
	int32 cursor = line.cursor;
	const char *name;

	move_to(line.length);
	printf("\n");
	for (int32 i = 0; (name = candidate(start, i)) != NULL; i++) {
		if (strncmp(name, line.text + start, cursor - start) == 0)
			pager_printf(&pager, "%s  ", name);
	}
	pager_printf(&pager, "\n");
	printf(PROMPT "%s", line.text);
	move_to(cursor);
}

static void complete(void)
{
	int32 start = word_start(line.cursor), typed = line.cursor - start, common = 0;
	const char *name, *match = NULL;
	bool unique = true;

	for (int32 i = 0; (name = candidate(start, i)) != NULL; i++) {
		if (strncmp(name, line.text + start, typed) != 0)
			continue;
		if (match == NULL)
			common = (int32)strlen(match = name);
		unique &= strcmp(match, name) == 0;
		while (strncmp(match, name, common) != 0)
			common--;
	}
	if (match == NULL)
		return;
	insert_text(match + typed, common - typed);
	if (unique)
		insert_text(" ", 1);
	else if (common == typed)
		list_candidates(start);
}

/* Turns the escape sequence of a cursor key into the control key that does the same. */
static int32 read_key(void)
{
	int32 key = getchar(), number = 0;

	if (key != '\033')
		return key;
	key = getchar();
	if (key != '[' && key != 'O')
		return key;
	while (isdigit(key = getchar()) || key == ';')
		number = key == ';' ? 0 : (10 * number + key - '0') % 1000;
	if (key >= 'A' && key <= 'D')
		return CONTROL("PNFB"[key - 'A']);
	if (key == 'H' || (key == '~' && (number == 1 || number == 7)))
		return CONTROL('A');
	if (key == 'F' || (key == '~' && (number == 4 || number == 8)))
		return CONTROL('E');
	return key == '~' && number == 3 ? KEY_DELETE : '\0';
}

static void edit(int32 key)
{
	switch (key) {
	case CONTROL('A'):
		move_to(0);
		break;
	case CONTROL('E'):
		move_to(line.length);
		break;
	case CONTROL('B'):
	case CONTROL('F'):
		move_to(neighbour(line.cursor, key == CONTROL('F') ? 1 : -1));
		break;
	case CONTROL('P'):
	case CONTROL('N'):
		recall(line_shown + (key == CONTROL('N') ? 1 : -1));
		break;
	case '\b':
	case 0x7f:
		replace(neighbour(line.cursor, -1), line.cursor, "", 0);
		break;
	case CONTROL('D'):
	case KEY_DELETE:
		replace(line.cursor, neighbour(line.cursor, 1), "", 0);
		break;
	case CONTROL('U'):
		replace(0, line.cursor, "", 0);
		break;
	case CONTROL('K'):
		replace(line.cursor, line.length, "", 0);
		break;
	case CONTROL('W'):
		replace(previous_word_start(line.cursor), line.cursor, "", 0);
		break;
	case '\t':
		complete();
		break;
	default:
		if (!iscntrl(key))
			insert_text(&(char){ (char)key }, 1);
	}
}

static enum line_result gather_line(void)
{
	for (;;) {
		int32 key = read_key();

		if (line.length == 0 && (key == EOF || key == CONTROL('D')))
			return LINE_END_OF_INPUT;
		if (key == EOF || key == '\n' || key == CONTROL('C')) {
			move_to(line.length);
			if (key != CONTROL('C'))
				return line.overflowed ? LINE_TOO_LONG : LINE_READ;
			printf("^C");
			line.text[line.length = 0] = '\0';
			return LINE_READ;
		}
		if (key == '\t' && !console_is_interactive())
			insert_text("\t", 1);
		else
			edit(key);
	}
}

enum line_result read_line(char text[LINE_SIZE])
{
	enum line_result result;

	text[0] = '\0';
	line = (typeof(line)){ .text = text };
	line_shown = lines_entered;
	control(CONSOLE, TC_MODEK, 0, 0);
	control(CONSOLE, TC_NOECHO, 0, 0);
	console_fresh_line();
	printf(PROMPT);
	result = gather_line();
	printf("\n");
	control(CONSOLE, TC_MODEC, 0, 0);
	control(CONSOLE, TC_ECHO, 0, 0);
	if (result == LINE_READ && line.length > 0)
		strcpy(history[lines_entered++ % HISTORY_SIZE], text);
	return result;
}
