/* The built-in commands that the textbook has, under the names of its functions. */
#include "internal.h"
#include <shprototypes.h>

#define AS_FUNCTION(name) \
	shellcmd xsh_##name(int32 nargs, char *args[]) \
	{ \
		return invoke(built_in_command(#name), nargs, args); \
	}

AS_FUNCTION(cat)
AS_FUNCTION(clear)
AS_FUNCTION(date)
AS_FUNCTION(devdump)
AS_FUNCTION(echo)
AS_FUNCTION(exit)
AS_FUNCTION(help)
AS_FUNCTION(kill)
AS_FUNCTION(memdump)
AS_FUNCTION(memstat)
AS_FUNCTION(ps)
AS_FUNCTION(sleep)
AS_FUNCTION(uptime)
