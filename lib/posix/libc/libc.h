/* The C library of a POSIX program, where it differs from the textbook's. Each function here has
 * posix_ before its name, and tools/host/posix.py binds the program's calls to it. */
#pragma once

#include "../thread.h"
#include <stdarg.h>

/* It is on the heap, since the program may read and write it. */
extern struct command_line {
	int count;
	char **words;

	/* For getopt. */
	char *argument;
	int index, complains, option, offset;
} * command_line;

void read_command_line(void);
void prepare_dates(void);

struct __stream;
extern struct __stream *const posix_stderr;
int posix_fprintf(struct __stream *stream, const char *format, ...);
int posix_vfprintf(struct __stream *stream, const char *format, va_list args);

/* Lets a thread finish the line that it is printing, unless that takes long. */
void finish_printing(void);

#define NANOSECONDS 1000000000 /* in a second */
int posix_clock_gettime(clockid_t clock, struct timespec *result);

char *posix_strerror(int number);
void posix_exit(int status) __attribute__((noreturn));
