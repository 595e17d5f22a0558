/* The program as a whole, and the rest of <stdlib.h> and <unistd.h>. */
#include "libc.h"
#include <assert.h>
#include <random.h>
#include <stdlib.h>

#define PAGE_SIZE_NAME 30 /* as in <unistd.h>, which clashes with the textbook's headers */
#define PROCESSORS_CONFIGURED 83
#define PROCESSORS_ONLINE 84

void posix_exit(int status)
{
	run_exit_handlers();
	finish_printing();
	end_program(status);
}

void posix__exit(int status)
{
	end_program(status);
}

void posix__Exit(int status)
{
	end_program(status);
}

/* For a file that was preprocessed with Linux's headers. */
void posix___assert_fail(const char *expression, const char *file, unsigned line,
			 const char *function)
{
	__assertion_failed(expression);
}

/* All threads are one process to POSIX. */
pid_t posix_getpid(void)
{
	return 1;
}

long posix_sysconf(int name)
{
	if (name == PROCESSORS_CONFIGURED || name == PROCESSORS_ONLINE)
		return CHECKING ? 2 : cpu_count;
	return name == PAGE_SIZE_NAME ? 4096 : result_with_errno(EINVAL);
}

char *posix_getenv(const char *name)
{
	return NULL;
}

long long posix_llabs(long long value)
{
	return value < 0 ? -value : value;
}

int posix_rand_r(unsigned *state)
{
	return (int)random_below(state, RAND_MAX + 1);
}
