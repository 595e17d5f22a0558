/* Commands that filter the output of another. There are no files, so they read standard input. */
#include <ctype.h>
#include <shell.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_LINE 4096

static shellcmd cat(int32 nargs, char *args[])
{
	for (int32 ch; (ch = getchar()) != EOF;)
		putchar(ch);
	return SHELL_OK;
}

COMMAND(cat, NULL, "copy the input, until Ctrl-D or the end of the pipe", cat, .is_job = true);

static bool contains(const char *line, const char *text, bool any_case)
{
	size_t length = strlen(text);

	for (; *line != '\0'; line++) {
		if ((any_case ? strncasecmp : strncmp)(line, text, length) == 0)
			return true;
	}
	return false;
}

static shellcmd grep(int32 nargs, char *args[])
{
	bool any_case = false, inverted = false, found = false;
	char line[LONGEST_LINE + 1];

	for (int32 i = 1; i < nargs - 1; i++) {
		if (args[i][0] != '-' || args[i][1 + strspn(args[i] + 1, "iv")] != '\0')
			return command_error("grep: \"%s\" is not -i or -v", args[i]);
		any_case |= strchr(args[i], 'i') != NULL;
		inverted |= strchr(args[i], 'v') != NULL;
	}
	while (fgets(line, sizeof line, stdin) != NULL) {
		if (strlen(line) == LONGEST_LINE && line[LONGEST_LINE - 1] != '\n')
			return command_error("grep: a line is longer than %d bytes", LONGEST_LINE);
		if (contains(line, args[nargs - 1], any_case) != inverted) {
			fputs(line, stdout);
			found = true;
		}
	}
	return found ? SHELL_OK : SHELL_ERROR;
}

COMMAND(grep, "[-i] [-v] TEXT",
	"print the lines that contain the text\n-i ignores case; -v prints the other lines", grep,
	1, 3, .is_job = true);

static shellcmd wc(int32 nargs, char *args[])
{
	static const char *const options[] = { "-l", "-w", "-c" };
	int32 counts[3] = { 0 }, previous = ' ', only = 0;

	while (nargs == 2 && strcmp(args[1], options[only]) != 0) {
		if (++only == 3)
			return command_error("wc: \"%s\" is not -l, -w or -c", args[1]);
	}
	for (int32 ch; (ch = getchar()) != EOF; previous = ch) {
		counts[0] += ch == '\n';
		counts[1] += isspace(previous) && !isspace(ch);
		counts[2]++;
	}
	if (nargs == 2)
		printf("%d\n", counts[only]);
	else
		printf("%7d %7d %7d\n", counts[0], counts[1], counts[2]);
	return SHELL_OK;
}

COMMAND(wc, "[-l | -w | -c]", "count the lines, words and bytes", wc, 0, 1, .is_job = true);

static shellcmd head(int32 nargs, char *args[])
{
	const char *count = args[nargs - 1];
	int32 lines = 10;

	if (nargs == 3 && strcmp(args[1], "-n") != 0)
		return command_error("head: \"%s\" is not -n", args[1]);
	if (nargs == 2 && *count == '-')
		count += 1 + (count[1] == 'n');
	if (nargs > 1 && !parse_number("head", count, 0, 1000000000, &lines))
		return SHELL_ERROR;
	for (int32 ch; lines > 0 && (ch = getchar()) != EOF; lines -= ch == '\n')
		putchar(ch);
	return SHELL_OK;
}

COMMAND(head, "[-n LINES]", "print the first lines; ten by default", head, 0, 2, .is_job = true);
