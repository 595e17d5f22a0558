/* The printf and scanf families, on strings. */
#include <format.h>
#include <stdio.h>

struct buffer {
	char *next;
	size_t room;
};

static void append(void *context, char ch)
{
	struct buffer *buffer = context;

	if (buffer->room > 1) {
		*buffer->next++ = ch;
		buffer->room--;
	}
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list args)
{
	struct buffer rest = { buffer, size };
	int length = format_to(append, &rest, format, args);

	if (size > 0)
		*rest.next = '\0';
	return length;
}

int vsprintf(char *buffer, const char *format, va_list args)
{
	return vsnprintf(buffer, (size_t)-1, format, args);
}

int snprintf(char *buffer, size_t size, const char *format, ...)
{
	RETURN_WITH_ARGS(format, vsnprintf(buffer, size, format, args));
}

int sprintf(char *buffer, const char *format, ...)
{
	RETURN_WITH_ARGS(format, vsprintf(buffer, format, args));
}

void format_real(char *text, size_t room, const void *value, size_t size)
{
	snprintf(text, room, "%g",
		 size == sizeof(float) ? *(const float *)value : *(const double *)value);
}

static int peek_text(void *context)
{
	unsigned char ch = **(const char **)context;

	return ch != '\0' ? ch : EOF;
}

static void skip_text(void *context)
{
	++*(const char **)context;
}

int sscanf(const char *text, const char *format, ...)
{
	struct character_source source = { peek_text, skip_text, &text };

	RETURN_WITH_ARGS(format, scan_from(&source, format, args));
}
