/* The boot command line, kept as a run of decoded words with a NUL after each. */
#include <boot.h>
#include <stdlib.h>
#include <string.h>

static char words[32768]; /* the turnstile command refuses to pass more */
static char *words_end = words;

void boot_options_parse(const char *command_line)
{
	const char *next = command_line;

	while (*next != '\0' && words_end < words + sizeof words - 1) {
		char ch = *next++;

		if (ch == ' ') {
			ch = '\0';
		} else if (ch == '%' && next[0] != '\0' && next[1] != '\0') {
			ch = (char)strtol((char[]){ next[0], next[1], '\0' }, NULL, 16);
			next += 2;
		}
		*words_end++ = ch;
	}
}

const char *boot_option_at(const char *name, int32 nth)
{
	size_t length = strlen(name);

	for (const char *word = words; word < words_end; word += strlen(word) + 1) {
		if (strcspn(word, "=") == length && strncmp(word, name, length) == 0 && nth-- == 0)
			return word + length + (word[length] == '=');
	}
	return NULL;
}

uint32 boot_seed(void)
{
	return strtoul(boot_option("seed") ?: "0", NULL, 10);
}

bool boot_flag(const char *name)
{
	return (boot_option(name) ?: "0")[0] != '0';
}

const char *boot_option(const char *name)
{
	return boot_option_at(name, 0);
}
