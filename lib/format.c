/* The engine of the printf family. It has the textbook's %b, and no %n or %a. */
#include <ctype.h>
#include <format.h>
#include <string.h>

struct output {
	character_sink *put; /* NULL to count only */
	void *context;
	int count;
};

struct conversion {
	bool left, zeros, alternate;
	const char *sign; /* for a number that is not negative */
	int width;
	int precision; /* negative if there is none */
	size_t size;   /* of an integer argument */
	char letter;
};

void (*text_observer)(const char *place);

static void emit(struct output *out, char ch)
{
	if (out->put != NULL)
		out->put(out->context, ch);
	out->count++;
}

static void emit_text(struct output *out, const char *text, int length)
{
	for (int i = 0; i < length; i++)
		emit(out, observed_character(&text[i]));
}

static void repeat(struct output *out, char ch, int times)
{
	while (times-- > 0)
		emit(out, ch);
}

/* Emits what comes before a body of that length. Returns how many spaces are due after it. */
static int open_field(struct output *out, const struct conversion *how, const char *prefix,
		      int length)
{
	int padding = how->width - length - (int)strlen(prefix);

	repeat(out, ' ', how->left || how->zeros ? 0 : padding);
	emit_text(out, prefix, (int)strlen(prefix));
	repeat(out, '0', !how->left && how->zeros ? padding : 0);
	return how->left ? padding : 0;
}

static void format_text(struct output *out, struct conversion *how, const char *prefix,
			const char *text, int length)
{
	int after;

	how->zeros = false;
	after = open_field(out, how, prefix, length);
	emit_text(out, text, length);
	repeat(out, ' ', after);
}

static void format_integer(struct output *out, struct conversion *how, const char *prefix,
			   unsigned long long value, unsigned base)
{
	const char *alphabet = how->letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
	char digits[64];
	int length = 0, zeros, after;

	for (; value != 0; value /= base)
		digits[length++] = alphabet[value % base];
	zeros = (how->precision < 0 ? 1 : how->precision) - length;
	if (zeros <= 0)
		zeros = how->alternate && base == 8;
	how->zeros &= how->precision < 0;
	after = open_field(out, how, prefix, zeros + length);
	repeat(out, '0', zeros);
	while (length > 0)
		emit(out, digits[--length]);
	repeat(out, ' ', after);
}

static void emit_decimal(struct output *out, const struct conversion *how,
			 const struct decimal *number, bool scientific)
{
	int point = scientific ? 1 : number->point;

	if (point <= 0)
		emit(out, '0');
	for (int i = point < 0 ? point : 0; i < point + how->precision; i++) {
		if (i == point)
			emit(out, '.');
		emit(out, (char)('0' + (i >= 0 && i < number->count ? number->digits[i] : 0)));
	}
	if (how->precision == 0 && how->alternate)
		emit(out, '.');
	if (scientific) {
		int exponent = number->point - 1;

		emit(out, isupper(how->letter) ? 'E' : 'e');
		format_integer(out, &(struct conversion){ .precision = 2 },
			       exponent < 0 ? "-" : "+", exponent < 0 ? -exponent : exponent, 10);
	}
}

/* Rounds the number and settles the precision. Returns whether it is shown with an exponent. */
static bool choose_notation(struct conversion *how, struct decimal *number)
{
	int wanted = how->precision < 0 ? 6 : how->precision;
	bool scientific = tolower(how->letter) == 'e';

	if (tolower(how->letter) != 'g') {
		decimal_round(number, wanted + (scientific ? 1 : number->point));
		how->precision = wanted;
		return scientific;
	}
	wanted += wanted == 0;
	decimal_round(number, wanted);
	scientific = number->point < -3 || number->point > wanted;
	how->precision =
		(how->alternate ? wanted : number->count) - (scientific ? 1 : number->point);
	if (how->precision < 0)
		how->precision = 0;
	return scientific;
}

/* Not inline, so that only a call that prints a double needs stack for its digits. */
static __attribute__((noinline)) void format_double(struct output *out, struct conversion *how,
						    va_list *args)
{
	static const char *const special[2][2] = { { "inf", "INF" }, { "nan", "NAN" } };
	union {
		double value;
		unsigned long long bits;
	} argument = { how->size == sizeof(long double) ? (double)va_arg(*args, long double)
							: va_arg(*args, double) };
	const char *sign = argument.bits >> 63 ? "-" : how->sign;
	struct output measure = { 0 };
	struct decimal number;
	bool scientific;
	int after;

	if ((argument.bits >> 52 & 0x7ff) == 0x7ff) {
		format_text(out, how, sign, special[argument.bits << 12 != 0][isupper(how->letter)],
			    3);
		return;
	}
	decimal_from_bits(&number, argument.bits);
	scientific = choose_notation(how, &number);
	emit_decimal(&measure, how, &number, scientific);
	after = open_field(out, how, sign, measure.count);
	emit_decimal(out, how, &number, scientific);
	repeat(out, ' ', after);
}

static void format_whole(struct output *out, struct conversion *how, va_list *args)
{
	bool wide = how->size > sizeof(int);
	unsigned long long value =
		wide ? va_arg(*args, unsigned long long) : va_arg(*args, unsigned);
	unsigned long long mask = wide ? ~0ULL : (1ULL << 8 * how->size) - 1;
	bool negative = (value & mask) > mask / 2;
	const char prefix[] = { how->alternate && (value & mask) != 0 ? '0' : '\0', how->letter,
				'\0' };

	if (how->letter == 'd' || how->letter == 'i')
		format_integer(out, how, negative ? "-" : how->sign,
			       (negative ? -value : value) & mask, 10);
	else if (how->letter == 'u' || how->letter == 'o')
		format_integer(out, how, "", value & mask, how->letter == 'u' ? 10 : 8);
	else
		format_integer(out, how, prefix, value & mask, how->letter == 'b' ? 2 : 16);
}

static int read_amount(const char **format, va_list *args)
{
	int amount = 0;

	if (**format == '*') {
		++*format;
		return va_arg(*args, int);
	}
	while (isdigit(**format))
		amount = 10 * amount + *(*format)++ - '0';
	return amount;
}

size_t format_read_size(const char **format)
{
	static const struct {
		char letters[3];
		unsigned char size;
	} sizes[] = {
		{ "hh", sizeof(char) },	 { "h", sizeof(short) },       { "ll", sizeof(long long) },
		{ "l", sizeof(long) },	 { "j", sizeof(long long) },   { "z", sizeof(size_t) },
		{ "t", sizeof(size_t) }, { "L", sizeof(long double) },
	};

	for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
		if (**format == sizes[i].letters[0] &&
		    (sizes[i].letters[1] == '\0' || (*format)[1] == sizes[i].letters[1])) {
			*format += strlen(sizes[i].letters);
			return sizes[i].size;
		}
	}
	return sizeof(int);
}

/* Reads from just after the %. Returns where the conversion's letter is. */
static const char *read_conversion(const char *format, struct conversion *how, va_list *args)
{
	*how = (struct conversion){ .sign = "", .precision = -1 };
	for (; *format != '\0' && strchr("-0#+ ", *format) != NULL; format++) {
		how->left |= *format == '-';
		how->zeros |= *format == '0';
		how->alternate |= *format == '#';
		if (*format == '+' || (*format == ' ' && how->sign[0] == '\0'))
			how->sign = *format == '+' ? "+" : " ";
	}
	how->width = read_amount(&format, args);
	if (how->width < 0) {
		how->left = true;
		how->width = -how->width;
	}
	if (*format == '.') {
		format++;
		how->precision = read_amount(&format, args);
	}
	how->size = format_read_size(&format);
	how->letter = *format;
	return format;
}

static void convert(struct output *out, struct conversion *how, va_list *args)
{
	if (strchr("diuoxXb", how->letter) != NULL) {
		format_whole(out, how, args);
	} else if (strchr("fFeEgG", how->letter) != NULL) {
		format_double(out, how, args);
	} else if (how->letter == 'p') {
		format_integer(out, how, "0x", (size_t)va_arg(*args, void *), 16);
	} else if (how->letter == 'c') {
		format_text(out, how, "", &(char){ (char)va_arg(*args, int) }, 1);
	} else if (how->letter == 's') {
		const char *text = va_arg(*args, const char *);

		text = text != NULL ? text : "(null)";
		format_text(out, how, "", text, (int)strnlen(text, (size_t)how->precision));
	} else {
		repeat(out, '%', how->letter != '%');
		emit(out, how->letter);
	}
}

int format_to(character_sink *put, void *context, const char *format, va_list args)
{
	struct output out = { put, context, 0 };
	va_list rest;

	va_copy(rest, args);
	for (; observed_character(format) != '\0'; format++) {
		struct conversion how;

		if (*format != '%') {
			emit(&out, *format);
			continue;
		}
		format = read_conversion(format + 1, &how, &rest);
		if (observed_character(format) == '\0')
			break;
		convert(&out, &how, &rest);
	}
	va_end(rest);
	return out.count;
}

static void skip_argument(const struct conversion *how, va_list *args)
{
	size_t size = 0;

	if (strchr("diuoxXb", how->letter) != NULL)
		size = how->size > sizeof(int) ? sizeof(long long) : sizeof(int);
	else if (strchr("fFeEgG", how->letter) != NULL)
		size = how->size == sizeof(long double) ? sizeof(long double) : sizeof(double);
	else if (how->letter == 'p' || how->letter == 'c')
		size = sizeof(int);
	for (; size > 0; size -= sizeof(int))
		(void)va_arg(*args, int);
}

void format_visit_texts(const char *format, va_list args, text_visitor *visit)
{
	struct conversion how;
	va_list rest;

	va_copy(rest, args);
	for (; *format != '\0'; format++) {
		if (*format != '%')
			continue;
		format = read_conversion(format + 1, &how, &rest);
		if (how.letter == '\0')
			break;
		if (how.letter == 's')
			visit(va_arg(rest, const char *), (size_t)how.precision);
		else
			skip_argument(&how, &rest);
	}
	va_end(rest);
}
