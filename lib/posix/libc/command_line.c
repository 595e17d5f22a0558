/* argv, and getopt. */
#include "libc.h"
#include <boot.h>
#include <stdlib.h>
#include <string.h>

struct command_line *command_line;

void read_command_line(void)
{
	int count = 0;

	while (boot_option_at("argument", count) != NULL)
		count++;
	command_line = malloc(sizeof *command_line);
	*command_line = (struct command_line){ count ?: 1, calloc(count + 2, sizeof(char *)),
					       .index = 1, .complains = 1 };
	for (int i = 0; i < command_line->count; i++)
		command_line->words[i] = strdup(boot_option_at("argument", i) ?: "main");
}

char **__optarg_location(void)
{
	return &command_line->argument;
}

int *__optind_location(void)
{
	return &command_line->index;
}

int *__opterr_location(void)
{
	return &command_line->complains;
}

int *__optopt_location(void)
{
	return &command_line->option;
}

static int refuse_option(const char *program, const char *options, const char *problem, int result)
{
	if (command_line->complains && options[0] != ':')
		posix_fprintf(posix_stderr, "%s: %s -- '%c'\n", program, problem,
			      command_line->option);
	return options[0] == ':' ? result : '?';
}

int posix_getopt(int argc, char *const argv[], const char *options)
{
	struct command_line *line = command_line;
	char *word = line->index < argc ? argv[line->index] : NULL, *rest;
	const char *known;

	if (word == NULL || word[0] != '-' || word[1] == '\0')
		return -1;
	if (strcmp(word, "--") == 0) {
		line->index++;
		return -1;
	}
	line->option = (unsigned char)word[++line->offset];
	rest = &word[line->offset + 1];
	known = line->option != ':' ? strchr(options, line->option) : NULL;
	if (*rest == '\0' || (known != NULL && known[1] == ':')) {
		line->index++;
		line->offset = 0;
	}
	if (known == NULL)
		return refuse_option(argv[0], options, "invalid option", '?');
	if (known[1] == ':' && *rest == '\0' && line->index == argc)
		return refuse_option(argv[0], options, "option requires an argument", ':');
	if (known[1] == ':')
		line->argument = *rest != '\0' ? rest : argv[line->index++];
	return line->option;
}
