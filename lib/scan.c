/* The engine of the scanf family. */
#include <ctype.h>
#include <format.h>
#include <kernel.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct scanner {
	const struct character_source *source;
	int consumed;
	int room; /* characters that the present field may still take */
	char token[72];
	size_t length;
};

static int peek(const struct scanner *in)
{
	return in->source->peek(in->source->context);
}

static void skip(struct scanner *in)
{
	in->source->skip(in->source->context);
	in->consumed++;
	in->room--;
}

static void skip_space(struct scanner *in)
{
	while (isspace(peek(in)))
		skip(in);
}

/* Moves the next character to the token if it is among the first count of choices. */
static bool accept(struct scanner *in, const char *choices, int count)
{
	if (in->room <= 0 || in->length == sizeof in->token - 1 || peek(in) < 0 ||
	    memchr(choices, tolower(peek(in)), count) == NULL)
		return false;
	in->token[in->length++] = (char)peek(in);
	in->token[in->length] = '\0';
	skip(in);
	return true;
}

static bool accept_digits(struct scanner *in, int base)
{
	bool any = false;

	while (accept(in, "0123456789abcdef", base))
		any = true;
	return any;
}

static void store_integer(void *target, size_t size, unsigned long long value)
{
	/* The low bytes come first. */
	if (target != NULL)
		memcpy(target, &value, size < sizeof value ? size : sizeof value);
}

static bool scan_integer(struct scanner *in, int base, void *target, size_t size)
{
	bool zero;

	accept(in, "+-", 2);
	zero = accept(in, "0", 1);
	if (zero && (base == 0 || base == 16) && accept(in, "x", 1))
		base = 16;
	if (base == 0)
		base = zero ? 8 : 10;
	if (!accept_digits(in, base) && !zero)
		return false;
	store_integer(target, size, strtoull(in->token, NULL, base));
	return true;
}

static bool scan_real(struct scanner *in, void *target, char modifier)
{
	bool any;

	accept(in, "+-", 2);
	any = accept_digits(in, 10);
	if (accept(in, ".", 1))
		any |= accept_digits(in, 10);
	if (any && accept(in, "e", 1)) {
		accept(in, "+-", 2);
		accept_digits(in, 10);
	}
	if (!any || target == NULL)
		return any;
	if (modifier == 'L')
		*(long double *)target = atof(in->token);
	else if (modifier == 'l')
		*(double *)target = atof(in->token);
	else
		*(float *)target = (float)atof(in->token);
	return true;
}

/* set points at the [ of a %[...] conversion. Returns its closing bracket. */
static const char *end_of_set(const char *set)
{
	set += 1 + (set[1] == '^');
	set += *set == ']';
	return set + strcspn(set, "]");
}

static bool belongs(int ch, const char *letter)
{
	const char *end;
	bool inverted;

	if (*letter != '[')
		return *letter == 'c' || !isspace(ch);
	end = end_of_set(letter);
	inverted = letter[1] == '^';
	for (const char *next = letter + 1 + inverted; next < end; next++) {
		int low = (unsigned char)*next, high = low;

		if (next[1] == '-' && next + 2 < end) {
			next += 2;
			high = (unsigned char)*next;
		}
		if (ch >= low && ch <= high)
			return !inverted;
	}
	return inverted;
}

static bool scan_text(struct scanner *in, const char *letter, char *target)
{
	int length = 0;

	for (; in->room > 0 && peek(in) >= 0 && belongs(peek(in), letter); skip(in), length++) {
		if (target != NULL)
			target[length] = (char)peek(in);
	}
	if (target != NULL && length > 0 && *letter != 'c')
		target[length] = '\0';
	return length > 0;
}

static bool scan_field(struct scanner *in, const char *letter, int width, size_t size, void *target)
{
	if (*letter != 'c' && *letter != '[')
		skip_space(in);
	in->room = width > 0 ? width : *letter == 'c' ? 1 : INT_MAX;
	in->length = 0;
	switch (tolower(*letter)) {
	case 'd':
	case 'u':
		return scan_integer(in, 10, target, size);
	case 'i':
		return scan_integer(in, 0, target, size);
	case 'o':
		return scan_integer(in, 8, target, size);
	case 'x':
		return scan_integer(in, 16, target, size);
	case 'p':
		return scan_integer(in, 16, target, sizeof(void *));
	case 'e':
	case 'f':
	case 'g':
		return scan_real(in, target, letter[-1]);
	default:
		return strchr("cs[", *letter) != NULL && scan_text(in, letter, target);
	}
}

static bool match_literal(struct scanner *in, char ch)
{
	if (isspace(ch) || ch == '%')
		skip_space(in);
	if (isspace(ch))
		return true;
	if (peek(in) != (unsigned char)ch)
		return false;
	skip(in);
	return true;
}

int scan_from(const struct character_source *source, const char *format, va_list args)
{
	struct scanner in = { .source = source };
	int assigned = 0;

	for (; *format != '\0'; format++) {
		bool discard = format[1] == '*';
		void *target;
		size_t size;
		int width = 0;

		if (*format != '%' || *++format == '%') {
			if (match_literal(&in, *format))
				continue;
			break;
		}
		for (format += discard; isdigit(*format); format++)
			width = 10 * width + *format - '0';
		size = format_read_size(&format);
		if (*format == '\0' || (*format == '[' && *end_of_set(format) == '\0'))
			break;
		target = discard ? NULL : va_arg(args, void *);
		if (*format == 'n')
			store_integer(target, size, in.consumed);
		else if (scan_field(&in, format, width, size, target))
			assigned += !discard;
		else
			return assigned == 0 && in.length == 0 && peek(&in) < 0 ? EOF : assigned;
		if (*format == '[')
			format = end_of_set(format);
	}
	return assigned == 0 && *format != '\0' && peek(&in) < 0 ? EOF : assigned;
}
