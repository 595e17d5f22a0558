/* The 80 by 25 text screen. */
#include <ctype.h>
#include <driver/hardware.h>
#include <x86/cpu.h>
#include <x86/paging.h>

#define SCREEN_ADDRESS 0xb8000
#define COLUMNS 80
#define CELLS (25 * COLUMNS)
#define GREY 0x07

#define CONTROLLER_PORT 0x3d4
#define CURSOR_HIGH 0x0e
#define CURSOR_LOW 0x0f

static volatile uint16 *const screen = (volatile uint16 *)SCREEN_ADDRESS;
static int32 cursor;
static byte colour = GREY;

static enum {
	TEXT,
	AFTER_ESCAPE,
	IN_SEQUENCE
} parsing;
static int32 parameter;

static void erase(int32 from, int32 to)
{
	while (from < to)
		screen[from++] = GREY << 8 | ' ';
}

static void obey(char command)
{
	static const byte ansi_colours[] = { 8, 12, 10, 14, 9, 13, 11, 15 };

	if (command == 'H')
		cursor = 0;
	else if (command == 'J')
		erase(parameter == 2 ? 0 : cursor, CELLS);
	else if (command == 'K')
		erase(cursor, (cursor / COLUMNS + 1) * COLUMNS);
	else if (command == 'm')
		colour = parameter >= 30 && parameter <= 37 ? ansi_colours[parameter - 30] : GREY;
}

static void show(char ch)
{
	if (ch == '\n')
		cursor += COLUMNS;
	else if (ch == '\r')
		cursor -= cursor % COLUMNS;
	else if (ch == '\b')
		cursor -= cursor > 0;
	else if (ch == '\t')
		cursor += 8 - cursor % 8;
	else if (isprint(ch) || (byte)ch >= 0xc0) /* one mark for each UTF-8 character */
		screen[cursor++] = colour << 8 | (isprint(ch) ? ch : '?');
	if (cursor >= CELLS) {
		for (int32 cell = COLUMNS; cell < CELLS; cell++)
			screen[cell - COLUMNS] = screen[cell];
		erase(CELLS - COLUMNS, CELLS);
		cursor -= COLUMNS;
	}
}

void vga_put(char ch)
{
	if (ch == '\033') {
		parsing = AFTER_ESCAPE;
		parameter = 0;
	} else if (parsing == TEXT) {
		show(ch);
	} else if (parsing == AFTER_ESCAPE) {
		parsing = ch == '[' ? IN_SEQUENCE : TEXT;
	} else if (isalpha(ch)) {
		obey(ch);
		parsing = TEXT;
	} else {
		parameter = isdigit(ch) ? (10 * parameter + ch - '0') % 1000 : 0;
	}
	outw(CONTROLLER_PORT, (cursor & 0xff00) | CURSOR_HIGH);
	outw(CONTROLLER_PORT, (cursor & 0xff) << 8 | CURSOR_LOW);
}

void vga_init(void)
{
	paging_set(SCREEN_ADDRESS, SCREEN_ADDRESS + CELLS * sizeof *screen, PAGE_WRITABLE);
	erase(0, CELLS);
}
