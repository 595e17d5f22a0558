/* The layer's reads and writes of the program's variables. */
#include "libc.h"

void store_word(void *place, uint32 value)
{
	*(uint32 *)place = value;
}

uint32 load_word(const void *place)
{
	return *(const uint32 *)place;
}

int result_with_errno(int error)
{
	if (error != 0)
		errno = error;
	return error != 0 ? -1 : 0;
}
