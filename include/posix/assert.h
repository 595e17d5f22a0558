/* A failed assertion is reported with a backtrace, and ends the program. */

#include "../libc/assert.h"
