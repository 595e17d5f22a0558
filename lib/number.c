/* Numbers from text. Values out of range are clamped, as in standard C. */
#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

struct integer {
	unsigned long long magnitude;
	bool negative, overflowed;
};

static int digit_value(char ch)
{
	if (isdigit(ch))
		return ch - '0';
	return isalpha(ch) ? tolower(ch) - 'a' + 10 : INT_MAX;
}

static const char *skip_space_and_sign(const char *text, bool *negative)
{
	while (isspace(*text))
		text++;
	*negative = *text == '-';
	return text + (*text == '-' || *text == '+');
}

static struct integer read_integer(const char *text, char **end, int base)
{
	struct integer number = { 0 };
	const char *next = skip_space_and_sign(text, &number.negative);

	if ((base == 0 || base == 16) && next[0] == '0' && tolower(next[1]) == 'x' &&
	    isxdigit(next[2])) {
		base = 16;
		next += 2;
	} else if (base == 0) {
		base = *next == '0' ? 8 : 10;
	}
	for (; digit_value(*next) < base; text = ++next) {
		number.overflowed |=
			__builtin_mul_overflow(number.magnitude, (unsigned)base, &number.magnitude);
		number.overflowed |= __builtin_add_overflow(
			number.magnitude, (unsigned)digit_value(*next), &number.magnitude);
	}
	if (end != NULL)
		*end = (char *)text;
	return number;
}

static long long clamp_signed(struct integer number, long long largest)
{
	if (number.overflowed || number.magnitude > (unsigned long long)largest)
		return number.negative ? -largest - 1 : largest;
	return number.negative ? -(long long)number.magnitude : (long long)number.magnitude;
}

static unsigned long long clamp_unsigned(struct integer number, unsigned long long largest)
{
	if (number.overflowed || number.magnitude > largest)
		return largest;
	return number.negative ? -number.magnitude : number.magnitude;
}

long long strtoll(const char *text, char **end, int base)
{
	return clamp_signed(read_integer(text, end, base), LLONG_MAX);
}

long strtol(const char *text, char **end, int base)
{
	return (long)clamp_signed(read_integer(text, end, base), LONG_MAX);
}

unsigned long long strtoull(const char *text, char **end, int base)
{
	return clamp_unsigned(read_integer(text, end, base), ULLONG_MAX);
}

unsigned long strtoul(const char *text, char **end, int base)
{
	return (unsigned long)clamp_unsigned(read_integer(text, end, base), ULONG_MAX);
}

int atoi(const char *text)
{
	return (int)atol(text);
}

long atol(const char *text)
{
	return strtol(text, NULL, 10);
}

long long atoll(const char *text)
{
	return strtoll(text, NULL, 10);
}

/* Decimal only. Works in extended precision, so the result is off by at most one last place. */
double strtod(const char *text, char **end)
{
	bool negative, after_point = false, any_digit = false;
	const char *next = skip_space_and_sign(text, &negative);
	long double value = 0, scale = 1;
	long long exponent = 0;

	for (; isdigit(*next) || (*next == '.' && !after_point); next++) {
		if (*next == '.') {
			after_point = true;
			continue;
		}
		any_digit = true;
		value = 10 * value + (*next - '0');
		exponent -= after_point;
	}
	if (tolower(*next) == 'e' && isdigit(next[1 + (next[1] == '-' || next[1] == '+')]))
		exponent += clamp_signed(read_integer(next + 1, (char **)&next, 10), 4000);
	for (long long i = exponent < 0 ? -exponent : exponent; i > 0; i--)
		scale *= 10;
	value = exponent < 0 ? value / scale : value * scale;
	if (end != NULL)
		*end = (char *)(any_digit ? next : text);
	return (double)(negative && any_digit ? -value : value);
}

double atof(const char *text)
{
	return strtod(text, NULL);
}

int abs(int value)
{
	return value < 0 ? -value : value;
}

long labs(long value)
{
	return value < 0 ? -value : value;
}
