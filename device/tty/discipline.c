/* The line discipline: turns bytes into characters and lines. It works when the bytes are read, and
 * not when they arrive. So text that is typed ahead is treated in the mode of the program that
 * reads it. */
#include <ctype.h>
#include <driver/tty.h>
#include <tty.h>
#include <x86/mask.h>

#define DELETE 0x7f

/* The characters before the index `released` may be read. Those from there up to `length` may still
 * be erased. */
static char line[1024];
static int32 taken, released, length;

/* CR, LF and CR LF each give one newline. */
static int32 next_character(void)
{
	static bool after_return;
	int32 ch = tty_next_byte();

	if (tty.mode == TC_MODER)
		return ch;
	if (ch == '\n' && after_return)
		ch = tty_next_byte();
	after_return = ch == '\r';
	return after_return ? '\n' : ch;
}

static void echo(const char *text)
{
	if (tty.echo && !tty.piped && tty.mode != TC_MODER)
		kprintf("%s", text);
}

static void erase_character(void)
{
	if (length == released)
		return;
	do
		length--;
	while (length > released &&
	       (line[length] & 0xc0) == 0x80); /* the whole of a UTF-8 sequence */
	echo("\b \b");
}

/* Takes one character into the line. False at the end of input. */
static bool edit(void)
{
	int32 ch = next_character();
	bool cooked = tty.mode == TC_MODEC, editing = cooked && !tty.piped;

	if (taken == length)
		taken = released = length = 0;
	if (ch == EOF || (cooked && ch == CONTROL('D'))) {
		released = length;
		return taken < released;
	}
	if (editing && (ch == '\b' || ch == DELETE)) {
		erase_character();
	} else if (editing && ch == CONTROL('U')) {
		while (length > released)
			erase_character();
	} else if (length < (int32)sizeof line) {
		line[length++] = (char)ch;
		if (!iscntrl(ch) || isspace(ch))
			echo((char[]){ (char)ch, '\0' });
		if (!editing || ch == '\n' || length == sizeof line)
			released = length;
	}
	return true;
}

int32 tty_peek(void)
{
	while (taken == released) {
		if (!edit())
			return EOF;
	}
	return (byte)line[taken];
}

int32 tty_characters_ready(void)
{
	return released - taken;
}

void tty_set_mode(int32 mode)
{
	if (mode != tty.mode)
		length = released; /* drop the previous reader's unfinished line */
	tty.mode = mode;
}

devcall ttygetc(struct dentry *device)
{
	intmask mask = disable();
	int32 ch = tty_peek();

	if (ch != EOF)
		taken++;
	restore(mask);
	return ch;
}

/* In cooked mode it stops after a line. */
devcall ttyread(struct dentry *device, char *buffer, int32 count)
{
	int32 done = 0;

	while (done < count) {
		int32 ch = ttygetc(device);

		if (ch == EOF)
			return done > 0 ? done : EOF;
		buffer[done++] = (char)ch;
		if (ch == '\n' && tty.mode == TC_MODEC)
			break;
	}
	return done;
}
