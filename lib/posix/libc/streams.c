/* The three streams. Each call holds its stream's lock, so the lines of two threads never mix. */
#include "libc.h"
#include <console.h>
#include <device.h>
#include <format.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define END_OF_FILE (-1)
#define NOTHING_HELD (-2)
#define NOTICE_SIZE 128
#define LONGEST_PRINT 100000000 /* nanoseconds */

enum {
	INPUT,
	OUTPUT,
	ERRORS
};

typedef struct __stream {
	int number;
} FILE;

/* They are constant, so that the checker need not watch them. */
static const FILE streams[] = { { INPUT }, { OUTPUT }, { ERRORS } };
FILE *const posix_stdin = (FILE *)&streams[INPUT], *const posix_stdout = (FILE *)&streams[OUTPUT],
	    *const posix_stderr = (FILE *)&streams[ERRORS];

static pthread_mutex_t locks[] = { PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP,
				   PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP,
				   PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP };
static int held = NOTHING_HELD; /* a character that has been looked at, or given back */
static bool input_has_ended;

void posix_flockfile(FILE *stream)
{
	pthread_mutex_lock(&locks[stream->number]);
}

void posix_funlockfile(FILE *stream)
{
	pthread_mutex_unlock(&locks[stream->number]);
}

/* Printing takes no lock in the checker: there it would order accesses, and so hide races. */
static void begin_use(FILE *stream)
{
	optional_cancellation_point();
	if (!CHECKING)
		posix_flockfile(stream);
}

static int end_use(FILE *stream, int result)
{
	if (!CHECKING)
		posix_funlockfile(stream);
	return result;
}

void finish_printing(void)
{
	struct timespec deadline;

	if (CHECKING)
		return;
	posix_clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_nsec += LONGEST_PRINT;
	deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
	deadline.tv_nsec %= NANOSECONDS;
	pthread_mutex_timedlock(&locks[OUTPUT], &deadline);
}

struct notice {
	char text[NOTICE_SIZE];
	int length;
};

static void send_notice(struct notice *notice)
{
	console_notice("%.*s", notice->length, notice->text);
	notice->length = 0;
}

static void add_to_notice(void *context, char ch)
{
	struct notice *notice = context;

	notice->text[notice->length++] = ch;
	if (notice->length == NOTICE_SIZE)
		send_notice(notice);
}

/* The turnstile command passes a notice on to its own standard error. */
static int print_error(const char *format, va_list args)
{
	struct notice notice = { .length = 0 };
	int length = format_to(add_to_notice, &notice, format, args);

	send_notice(&notice);
	return length;
}

int posix_vfprintf(FILE *stream, const char *format, va_list args)
{
	if (stream->number == INPUT)
		return result_with_errno(EBADF);
	begin_use(stream);
	return end_use(stream, stream->number == ERRORS && !CHECKING ? print_error(format, args)
								     : vprintf(format, args));
}

int posix_vprintf(const char *format, va_list args)
{
	return posix_vfprintf(posix_stdout, format, args);
}

int posix_fprintf(FILE *stream, const char *format, ...)
{
	RETURN_WITH_ARGS(format, posix_vfprintf(stream, format, args));
}

int posix_printf(const char *format, ...)
{
	RETURN_WITH_ARGS(format, posix_vfprintf(posix_stdout, format, args));
}

int posix_fputc(int ch, FILE *stream)
{
	return posix_fprintf(stream, "%c", ch) == 1 ? (unsigned char)ch : END_OF_FILE;
}

int posix_putc(int ch, FILE *stream)
{
	return posix_fputc(ch, stream);
}

int posix_putchar(int ch)
{
	return posix_fputc(ch, posix_stdout);
}

int posix_fputs(const char *text, FILE *stream)
{
	return posix_fprintf(stream, "%s", text);
}

int posix_puts(const char *text)
{
	return posix_printf("%s\n", text);
}

size_t posix_fwrite(const void *items, size_t size, size_t count, FILE *stream)
{
	const char *bytes = items;

	if (stream->number == INPUT || size == 0)
		return 0;
	begin_use(stream);
	for (size_t at = 0; at < size * count; at++)
		posix_fputc(bytes[at], stream);
	return end_use(stream, (int)count);
}

void posix_perror(const char *text)
{
	bool has_text = text != NULL && text[0] != '\0';

	posix_fprintf(posix_stderr, "%s%s%s\n", has_text ? text : "", has_text ? ": " : "",
		      posix_strerror(errno));
}

static int peek(void *stream)
{
	if (CHECKING)
		__check_give_up("the program reads its input, and the search has none; give the "
				"values after -- or with -D");
	if (((FILE *)stream)->number != INPUT)
		return END_OF_FILE;
	if (held == NOTHING_HELD && !input_has_ended && (held = getc(stdin)) < 0) {
		held = NOTHING_HELD;
		input_has_ended = true;
	}
	return held != NOTHING_HELD ? held : END_OF_FILE;
}

static void skip(void *stream)
{
	if (((FILE *)stream)->number == INPUT)
		held = NOTHING_HELD;
}

static int take(FILE *stream)
{
	int ch = peek(stream);

	skip(stream);
	return ch;
}

int posix_fgetc(FILE *stream)
{
	begin_use(stream);
	return end_use(stream, take(stream));
}

int posix_getc(FILE *stream)
{
	return posix_fgetc(stream);
}

int posix_getchar(void)
{
	return posix_fgetc(posix_stdin);
}

int posix_ungetc(int ch, FILE *stream)
{
	begin_use(stream);
	if (ch == END_OF_FILE || stream->number != INPUT || held != NOTHING_HELD)
		return end_use(stream, END_OF_FILE);
	held = (unsigned char)ch;
	return end_use(stream, held);
}

/* Returns how many characters it has read. */
static int read_up_to(char *buffer, int size, int last, FILE *stream)
{
	int length = 0;

	begin_use(stream);
	for (int ch = NOTHING_HELD; length < size && ch != last && (ch = take(stream)) >= 0;)
		buffer[length++] = (char)ch;
	return end_use(stream, length);
}

char *posix_fgets(char *buffer, int size, FILE *stream)
{
	int length = read_up_to(buffer, size - 1, '\n', stream);

	if (size < 1 || (length == 0 && size > 1))
		return NULL;
	buffer[length] = '\0';
	return buffer;
}

ssize_t posix_getline(char **line, size_t *size, FILE *stream)
{
	size_t length = 0;

	*size = *line != NULL ? *size : 0;
	begin_use(stream);
	for (int ch = NOTHING_HELD; ch != '\n' && (ch = take(stream)) >= 0;) {
		if (length + 2 > *size) {
			char *larger = realloc(*line, 2 * length + 2);

			if (larger == NULL)
				return end_use(stream, result_with_errno(ENOMEM));
			*line = larger;
			*size = 2 * length + 2;
		}
		(*line)[length++] = (char)ch;
		(*line)[length] = '\0';
	}
	return end_use(stream, length > 0 ? (int)length : END_OF_FILE);
}

size_t posix_fread(void *items, size_t size, size_t count, FILE *stream)
{
	return size > 0 ? read_up_to(items, (int)(size * count), END_OF_FILE, stream) / size : 0;
}

static int scan(const struct character_source *source, const char *format, va_list args)
{
	int assigned = scan_from(source, format, args);

	return assigned < 0 ? END_OF_FILE : assigned;
}

static int scan_stream(FILE *stream, const char *format, va_list args)
{
	begin_use(stream);
	return end_use(stream,
		       scan(&(struct character_source){ peek, skip, stream }, format, args));
}

int posix_fscanf(FILE *stream, const char *format, ...)
{
	RETURN_WITH_ARGS(format, scan_stream(stream, format, args));
}

int posix_scanf(const char *format, ...)
{
	RETURN_WITH_ARGS(format, scan_stream(posix_stdin, format, args));
}

static int peek_text(void *place)
{
	return **(const unsigned char **)place ?: END_OF_FILE;
}

static void skip_text(void *place)
{
	++*(const char **)place;
}

int posix_sscanf(const char *text, const char *format, ...)
{
	struct character_source source = { peek_text, skip_text, (void *)&text };

	RETURN_WITH_ARGS(format, scan(&source, format, args));
}

int posix_feof(FILE *stream)
{
	return stream->number == INPUT && input_has_ended && held == NOTHING_HELD;
}

int posix_ferror(FILE *stream)
{
	return 0; /* the console does not fail */
}

void posix_clearerr(FILE *stream)
{
	input_has_ended &= stream->number != INPUT;
}

int posix_fileno(FILE *stream)
{
	return stream->number;
}

int posix_fflush(FILE *stream)
{
	return 0;
}

void posix_setbuf(FILE *stream, char *buffer)
{
}

int posix_setvbuf(FILE *stream, char *buffer, int mode, size_t size)
{
	return 0;
}

ssize_t posix_read(int file, void *buffer, size_t size)
{
	return file == INPUT ? read_up_to(buffer, (int)size, '\n', posix_stdin)
			     : result_with_errno(EBADF);
}

ssize_t posix_write(int file, const void *buffer, size_t size)
{
	pthread_testcancel();
	return file == OUTPUT || file == ERRORS
		       ? (ssize_t)posix_fwrite(buffer, 1, size, (FILE *)&streams[file])
		       : result_with_errno(EBADF);
}
