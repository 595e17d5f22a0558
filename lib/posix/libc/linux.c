/* Calls that are not POSIX's, but that homework for Linux uses. */
#include "libc.h"
#include <posix/sys/syscall.h>

pid_t posix_gettid(void)
{
	return (pid_t)pthread_self();
}

long posix_syscall(long number, ...)
{
	return number == SYS_gettid ? posix_gettid() : result_with_errno(ENOSYS);
}

int posix_get_nprocs(void)
{
	return CHECKING ? 2 : cpu_count;
}

/* reason may be NULL, and so may format. */
static void print_warning(const char *reason, const char *format, va_list args)
{
	posix_fprintf(posix_stderr, "%s: ", command_line->words[0]);
	if (format != NULL)
		posix_vfprintf(posix_stderr, format, args);
	posix_fprintf(posix_stderr, "%s%s\n", format != NULL && reason != NULL ? ": " : "",
		      reason ?: "");
}

void __warn(int shows_errno, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_warning(shows_errno ? posix_strerror(errno) : NULL, format, args);
	va_end(args);
}
