/* The code that the printf and scanf families share. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <switches.h>

typedef void character_sink(void *context, char ch);

/* Returns the number of characters passed to put. */
int format_to(character_sink *put, void *context, const char *format, va_list args);

/* Visits the argument of each %s, with the most characters that would be read of it. */
typedef void text_visitor(const char *text, __SIZE_TYPE__ limit);
void format_visit_texts(const char *format, va_list args, text_visitor *visit);

/* Code that prints takes its caller's text this way, so that the checker sees it being read. */
extern void (*text_observer)(const char *place);

static inline char observed_character(const char *place)
{
	if (CHECKING && text_observer != 0)
		text_observer(place);
	return *place;
}

/* Moves past a length modifier such as ll, if there is one. Returns the size that it stands for. */
__SIZE_TYPE__ format_read_size(const char **format);

/* The body of a variadic function that passes its arguments on: call may use the name args. */
#define RETURN_WITH_ARGS(last, call) \
	va_list args; \
	va_start(args, last); \
	int result = (call); \
	va_end(args); \
	return result

/* Writes a float or a double, by its size, for code that may not use floating point itself. */
void format_real(char *text, __SIZE_TYPE__ room, const void *value, __SIZE_TYPE__ size);

/* peek returns the next character, or a negative value at the end; skip moves past it. */
struct character_source {
	int (*peek)(void *context);
	void (*skip)(void *context);
	void *context;
};

/* Returns the number of items assigned, or EOF if the input ended before the first. */
int scan_from(const struct character_source *source, const char *format, va_list args);

/* The exact decimal expansion of a double: 0.digits times ten to the power point. */
struct decimal {
	char digits[780]; /* values 0 to 9; a double has at most 767 significant digits */
	int count, point;
};

/* bits is a finite IEEE 754 double; its sign is ignored. */
void decimal_from_bits(struct decimal *number, unsigned long long bits);

/* Keeps that many digits, rounding a half to even. */
void decimal_round(struct decimal *number, int keep);
