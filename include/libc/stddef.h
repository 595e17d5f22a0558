/* The compiler's <stddef.h>, with the textbook's additions. */
#include_next <stddef.h>
#include <xinu/short_types.h>
