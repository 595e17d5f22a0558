/* Splits a line into words. Quotes, single or double, and the backslash keep text as it is. */
#include "internal.h"
#include <ctype.h>
#include <string.h>

static bool ends_word(char ch)
{
	return ch == '\0' || isspace(ch) || ch == '&' || ch == '|';
}

/* Returns false if a quote is left open. */
static bool copy_word(const char **from, char **to)
{
	char quote = '\0';

	for (; quote != '\0' ? **from != '\0' : !ends_word(**from); ++*from) {
		char ch = **from, next = (*from)[1];
		bool escapes = quote == '\0' || (quote == '"' && (next == '"' || next == '\\'));

		if (ch == '\\' && next != '\0' && escapes)
			*(*to)++ = *++*from;
		else if (ch == quote)
			quote = '\0';
		else if (quote == '\0' && (ch == '"' || ch == '\''))
			quote = ch;
		else
			*(*to)++ = ch;
	}
	*(*to)++ = '\0';
	return quote == '\0';
}

const char *parse_line(const char *line, struct parsed_line *parsed)
{
	char *text = parsed->text;
	bool in_command = false;

	*parsed = (struct parsed_line){ 0 };
	for (;;) {
		while (isspace(*line))
			line++;
		if (*line == '\0' || *line == '#')
			return in_command || parsed->count == 0 ? NULL
								: "| needs a command after it";
		if (parsed->background || (*line == '&' && !in_command))
			return "& belongs at the end of a command";
		if (*line == '|' && !in_command)
			return "| needs a command before it";
		if (*line == '&') {
			parsed->background = true;
			line++;
			continue;
		}
		if (parsed->count == MAX_WORDS)
			return "too many words: the limit is 128";
		if (*line == '|') {
			in_command = false;
			parsed->count++;
			line++;
			continue;
		}
		if (!in_command && parsed->stages == MAX_STAGES)
			return "too many commands in a pipeline: the limit is 8";
		if (!in_command)
			parsed->commands[parsed->stages++] = &parsed->words[parsed->count];
		in_command = true;
		parsed->words[parsed->count++] = text;
		if (!copy_word(&line, &text))
			return "a quote is not closed";
	}
}
