/* The text of each error. */
#include "libc.h"

char *posix_strerror(int number)
{
	static const struct {
		int number;
		const char *text;
	} texts[] = {
		{ 0, "Success" },
		{ EPERM, "Operation not permitted" },
		{ ENOENT, "No such file or directory" },
		{ ESRCH, "No such process" },
		{ EINTR, "Interrupted system call" },
		{ EIO, "Input/output error" },
		{ EBADF, "Bad file descriptor" },
		{ EAGAIN, "Resource temporarily unavailable" },
		{ ENOMEM, "Cannot allocate memory" },
		{ EACCES, "Permission denied" },
		{ EFAULT, "Bad address" },
		{ EBUSY, "Device or resource busy" },
		{ EEXIST, "File exists" },
		{ EINVAL, "Invalid argument" },
		{ ENOSPC, "No space left on device" },
		{ EDOM, "Numerical argument out of domain" },
		{ ERANGE, "Numerical result out of range" },
		{ EDEADLK, "Resource deadlock avoided" },
		{ ENAMETOOLONG, "File name too long" },
		{ ENOSYS, "Function not implemented" },
		{ EOVERFLOW, "Value too large for defined data type" },
		{ ENOTSUP, "Operation not supported" },
		{ ETIMEDOUT, "Connection timed out" },
		{ ECANCELED, "Operation canceled" },
	};

	for (uint32 i = 0; i < sizeof texts / sizeof texts[0]; i++) {
		if (texts[i].number == number)
			return (char *)texts[i].text;
	}
	return "Unknown error";
}
