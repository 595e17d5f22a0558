/* The part of <stdio.h> that reads and writes devices. */
#include <device.h>
#include <format.h>
#include <stdio.h>

/* scanf reads one character too many; it waits here for the next read. */
static struct {
	bool held;
	int ch;
} lookahead[NDEVS];

int fgetc(int device)
{
	int ch;

	if (!isbaddev(device) && lookahead[device].held) {
		lookahead[device].held = false;
		return lookahead[device].ch;
	}
	ch = getc(device);
	return ch < 0 ? EOF : ch;
}

int getchar(void)
{
	return fgetc(stdin);
}

char *fgets(char *buffer, int size, int device)
{
	int length = 0, ch = 0;

	while (length < size - 1 && ch != '\n' && (ch = fgetc(device)) != EOF)
		buffer[length++] = (char)ch;
	if (size < 1 || (length == 0 && ch == EOF))
		return NULL;
	buffer[length] = '\0';
	return buffer;
}

static int peek_device(void *context)
{
	int device = *(int *)context;

	lookahead[device].ch = fgetc(device);
	lookahead[device].held = true;
	return lookahead[device].ch;
}

static void skip_device(void *context)
{
	fgetc(*(int *)context);
}

static int scan_device(int device, const char *format, va_list args)
{
	struct character_source source = { peek_device, skip_device, &device };
	int assigned;

	if (isbaddev(device))
		return EOF;
	assigned = scan_from(&source, format, args);
	lookahead[device].held &= lookahead[device].ch != EOF;
	return assigned;
}

int fscanf(int device, const char *format, ...)
{
	RETURN_WITH_ARGS(format, scan_device(device, format, args));
}

int scanf(const char *format, ...)
{
	RETURN_WITH_ARGS(format, scan_device(stdin, format, args));
}

int fputc(int ch, int device)
{
	return putc(device, (char)ch) == SYSERR ? EOF : (unsigned char)ch;
}

int putchar(int ch)
{
	return fputc(ch, stdout);
}

int fputs(const char *text, int device)
{
	for (; *text != '\0'; text++) {
		if (fputc(*text, device) == EOF)
			return EOF;
	}
	return OK;
}

int puts(const char *text)
{
	return fputs(text, stdout) == EOF ? EOF : putchar('\n');
}

int fflush(int device)
{
	return isbaddev(device) ? EOF : 0;
}

static void put_to_device(void *context, char ch)
{
	putc(*(int *)context, ch);
}

int vfprintf(int device, const char *format, va_list args)
{
	return format_to(put_to_device, &device, format, args);
}

int vprintf(const char *format, va_list args)
{
	return vfprintf(stdout, format, args);
}

int fprintf(int device, const char *format, ...)
{
	RETURN_WITH_ARGS(format, vfprintf(device, format, args));
}

int printf(const char *format, ...)
{
	RETURN_WITH_ARGS(format, vprintf(format, args));
}
